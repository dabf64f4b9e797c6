import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { it } from 'node:test'
import { expect } from 'chai'
import { describeCases } from '../harness/cases.js'
import { assertPassed, Host } from '../harness/host.js'
import { EVERY_EARLY_REFERENCE, INTERCEPTION, run, RUNS_CODE } from './intercept-cases.js'

describeCases('interception', INTERCEPTION)
describeCases('interception where the process cannot move', {
  ...INTERCEPTION,
  options: 'chdir: false',
  cases: { ...INTERCEPTION.cases, ...EVERY_EARLY_REFERENCE },
})

const INTERCEPTED = `import 'cucumber-fs/intercept'\n${RUNS_CODE}`
const LOADED_LATE = `
  import fse from 'fs-extra'
  import { kept } from '../../early.mjs'
  ${INTERCEPTED}`
const EARLY = { 'early.mjs': "import fs from 'node:fs'; export const kept = { ...fs.promises }" }
const TOO_EARLY = `
  @fs:mem
  Scenario: a package
    ${run("await fse.outputFile(files.testDir + '/out', '')")}
  @fs:mem
  Scenario: an error that is caught
    ${run("await kept.writeFile(files.testDir + '/out', '').catch(() => {})")}
  @fs:mem
  Scenario: a read
    Given there is a file "a"
    ${run("assert(fse.existsSync('a'))")}
  Scenario: on the disk
    ${run("await fse.outputFile('out', '')")}
    Then there should be a file "out"`

it('refuses the calls of code that was loaded first, and names the remedy', async () => {
  const host = Host.with('{ tempDir: true }', LOADED_LATE, EARLY)
  const { scenarios } = await host.play(TOO_EARLY)
  expect(scenarios.map(({ status }) => status)).to.deep.equal(['FAILED', 'FAILED', 'FAILED', 'PASSED'])
  for (const { message } of scenarios.slice(0, 3))
    expect(message).to.include('loaded before').and.include('--import cucumber-fs/intercept')
  expect(scenarios[0].message).to.include('fs-extra')
  expect(existsSync(host.path('out'))).to.equal(false)
})

it('the remedy works, in parallel too, and does not reach commands', async () => {
  const host = Host.with("{ preset: 'cli' }", LOADED_LATE, EARLY)
  const outcome = await host.play(
    `${TOO_EARLY}\n  Scenario: a command\n    When I successfully run \`node -e 1\`\n${run("await require('events').once(new (require('worker_threads').Worker)(files.testDir + '/early.mjs'), 'exit')")}`,
    {
      env: { NODE_OPTIONS: '--import cucumber-fs/intercept' },
      args: ['--parallel', '2'],
    },
  )
  assertPassed(outcome)
  expect(existsSync(host.path('out'))).to.equal(false)
})

it('leaves the disk to formatters, backends and hooks outside scenarios, and to nothing else', async () => {
  const host = Host.with(
    '{ filesystems: { own: () => lib.basePath({ ...require("fs"), openSync: (...args) => fs.openSync(...args) }, files.testDir + "/own") } }',
    `${INTERCEPTED}
    import { AfterAll } from '@cucumber/cucumber'
    let release, late
    AfterAll(async () => {
      release()
      await late
      fs.writeFileSync('after-all', process.cwd())
    })`,
    {
      'own/seed': '',
      'formatter.cjs': `
        module.exports = class extends require('@cucumber/cucumber').Formatter {
          constructor(options) {
            super(options)
            options.eventBroadcaster.on('envelope', ({ testStepFinished }) => {
              if (testStepFinished) require('fs').appendFileSync(__dirname + '/report', '.')
            })
          }
        }`,
    },
  )
  const outcome = await host.play(
    `
    @fs:own
    Scenario: a backend that uses node:fs
      ${run("fs.copyFileSync('seed', 'copy')")}
      Then there should be a file "copy"
    Scenario: code that outlives its scenario
      ${run("assert.equal(process.cwd(), '/'); assert.deepEqual(fs.readdirSync('.'), [])")}
      ${run("late = new Promise((done) => (release = done)).then(() => fs.writeFileSync(files.testDir + '/late', ''))")}`,
    { env: { CUCUMBER_FS_DEFAULT: 'mem' }, args: ['--format', './formatter.cjs'] },
  )
  assertPassed(outcome)
  expect(readFileSync(host.path('report'), 'utf8')).to.equal('.'.repeat(8))
  expect(readFileSync(host.path('after-all'), 'utf8')).to.equal(host.dir)
  expect(readdirSync(host.path('own'))).to.deep.equal(['copy', 'seed'])
  expect(existsSync(host.path('late'))).to.equal(false)
  expect(readdirSync(host.tmp)).to.deep.equal([])
})

it('refuses a worker, and fails a scenario in which one writes to the disk all the same', async () => {
  const host = Host.with('{}', `import Early from '../../0.cjs'\n${INTERCEPTED}`, {
    '0.cjs': "module.exports = require('worker_threads').Worker",
  })
  const start = (Worker: string) =>
    run(
      `await require('events').once(new (${Worker})("require('fs').writeFileSync('out', '')", { eval: true }), 'exit')`,
    )
  const { scenarios } = await host.play(
    `Scenario: refused\n${start("require('worker_threads').Worker")}\nScenario: noticed\n${start('Early')}`,
    {
      env: { CUCUMBER_FS_DEFAULT: 'mem' },
    },
  )
  expect(scenarios[0].message).to.include('Cannot start a worker thread')
  expect(scenarios[1].message).to.include('"out"').and.include('are not intercepted')
  expect(existsSync(host.path('out'))).to.equal(false)
})

it('keeps exit hooks, and late calls of code that was loaded first, off the disk', async () => {
  const host = Host.with('{ tempDir: true }', LOADED_LATE, { ...EARLY, mine: 'mine' })
  await host
    .play(
      `${run("process.once('exit', () => fs.rmSync('mine', { force: true }))")}
    ${run("process.once('beforeExit', () => setTimeout(() => fs.writeFileSync('mine', 'hook')))")}
    ${run("setTimeout(() => fse.outputFile('mine', 'late').catch(() => {}), 200)")}`,
      { env: { CUCUMBER_FS_DEFAULT: 'mem' } },
    )
    .then(assertPassed)
  expect(readFileSync(host.path('mine'), 'utf8')).to.equal('mine')
})

it('renews a package that Cucumber loaded, also for an import beside ours', async () => {
  const host = Host.with("{ defaultFs: 'mem' }", `${INTERCEPTED}\nimport graceful from 'graceful-fs'`)
  assertPassed(await host.play(`${run("graceful.writeFileSync('a', '')")}\nThen there should be a file "a"`))
})

it('patches nothing without the import', async () => {
  const host = Host.with("{ preset: 'cli' }", `import before from '../../0.cjs'\n${RUNS_CODE}`, {
    '0.cjs':
      "module.exports = [require('fs').openSync, { ...require('fs/promises') }, { ...require('child_process') }]",
  })
  const unchanged =
    "assert.deepEqual([require('fs').openSync, { ...require('fs/promises') }, { ...require('child_process') }], before)"
  const outcome = await host.play(
    `Given the disk is full
    ${run("assert.throws(() => files.nodeFs().writeFileSync('a', 'x'))")}
    ${run(unchanged)}`,
    { env: { NODE_OPTIONS: '--require ./0.cjs' } },
  )
  assertPassed(outcome)
})
