import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host, type Outcome, type ScenarioResult } from '../harness/host.js'

const STEPS = `
  import { dirname, join } from 'node:path'
  const write = (api, path) => {
    api.mkdirSync(dirname(path), { recursive: true })
    api.writeFileSync(path, 'x')
  }
  When('node:fs writes {string}', (path) => write(fs, path))
  When('node:fs writes {string} under files.cwd', (path) => write(fs, join(files.cwd, path)))
  When('node:fs writes {string} soon', (path) => void setTimeout(() => write(fs, path), 30))
  When('node:fs removes {string}', (path) => fs.rmSync(path, { recursive: true, force: true }))
  When('node:fs removes its directory', () => fs.rmdirSync(process.cwd()))
  When('nodeFs writes {string}', (path) => write(files.nodeFs(), path))
  Then('the process is in {string}', (dir) => assert.equal(process.cwd(), fs.realpathSync(dir)))`

const LAYERS = `filesystems: {
  overlay: () => lib.copyOnWrite(lib.osFs(), lib.memoryFs()),
  through: () => lib.filtered(lib.osFs(), /./),
}`

describe('a temp directory off the disk', () => {
  const host = Host.with(`{ defaultFs: 'mem', ${LAYERS} }`, STEPS, { 'build/precious.txt': 'kept' })
  let outcome: Outcome
  const named = (name: string): ScenarioResult => outcome.scenarios.find((it) => it.name === name)!
  before(async () => {
    mkdirSync(join(host.tmp, 'sibling'))
    outcome = await host.play(`
      Background:
        Given the working directory is temporary
      Scenario: check
        When node:fs writes "out/a.txt"
        And node:fs writes "b.txt"
        Then there should be no file "b.txt"
      Scenario: right after
        When nodeFs writes "b.txt"
        Then there should be a file "b.txt"
      Scenario: no check
        When node:fs writes "c.txt"
      Scenario: within
        When node:fs writes "d.txt" soon
        Then within 100 seconds there should be a file "d.txt"
      Scenario: itself
        When node:fs removes its directory
      @fs:overlay
      Scenario: absolute
        When node:fs writes "e.txt" under files.cwd
        Then there should be no file "e.txt"
      Scenario: above
        Given there is a directory "src/lib"
        And the working directory is "src/lib"
        When node:fs removes "../../../sibling"
        And node:fs removes "../sibling"
        And node:fs writes "../../g.txt"
        Then there should be no file "../../g.txt"
      Scenario: right removal
        When node:fs removes "build"
        Then there should be a file "build/precious.txt" in "os" fs
      @fs:through
      Scenario: right layer
        When node:fs writes "f.txt" under files.cwd
        Then there should be a file "f.txt"
      Scenario: right reset
        When I reset the working directory
        Then the process is in "$TEST_DIR"
      Scenario: right change on the disk
        Given the working directory is "build" in "os" fs
        Then the process is in "$TEST_DIR/build"`)
  })

  it('fails the next check, once, with the files and the ways out', () => {
    const { failedStep, message } = named('check')
    expect(failedStep, outcome.output).to.equal('there should be no file "b.txt"')
    expect(message.split('"b.txt" and "out/a.txt"')).to.have.length(2)
    for (const way of ['files.nodeFs()', '@fs:os', 'chdir: false']) expect(message).to.include(way)
  })

  it('fails a scenario that has no check', () => {
    expect(named('no check').failedStep).to.equal('hook')
    expect(named('no check').message).to.include('"c.txt"')
    expect(named('itself').message).to.include('working directory, which was removed')
  })

  it('ends a wait', () => {
    expect(named('within').message).to.include('wrote to the disk').and.not.include('After 100')
  })

  it("sees a write to the temp directory's own path on the disk", () => {
    expect(named('absolute').message).to.include('wrote to the disk')
  })

  it('sees a write above the working directory', () => {
    expect(named('above').message).to.include('where its checks do not look: "../../g.txt".')
  })

  it('passes the right uses', () => {
    const right = outcome.scenarios.filter(({ name }) => name.startsWith('right'))
    expect(
      right.map(({ status }) => status),
      outcome.output,
    ).to.deep.equal(Array(5).fill('PASSED'))
  })

  it('leaves the disk as it was', () => {
    expect(readdirSync(host.dir)).to.have.members(['build', 'features', 'node_modules'])
    expect(readdirSync(host.tmp)).to.deep.equal(['sibling'])
  })

  it('still guards after a reset under tempDir', async () => {
    const own = Host.with(`{ defaultFs: 'mem', tempDir: true }`, STEPS)
    const { scenarios } = await own.play(`
      Given the working directory is "features" in "os" fs
      When I reset the working directory
      And node:fs writes "a.txt"`)
    expect(scenarios[0].message).to.include('"a.txt"')
    expect(existsSync(own.path('a.txt'))).to.equal(false)
  })

  it('says what to do when the disk has no room for a scratch directory', async () => {
    const own = Host.with(`{ defaultFs: 'mem', tempDir: true }`, STEPS, { file: '' })
    const env = { TMPDIR: own.path('file'), TEMP: own.path('file') }
    const { scenarios } = await own.play('When nodeFs writes "a.txt"', { env })
    expect(scenarios[0].message).to.include('Cannot make a scratch directory').and.include('chdir: false')
  })

  it('leaves the process alone with chdir: false', async () => {
    const own = Host.with(`{ defaultFs: 'mem', tempDir: true, chdir: false }`, STEPS)
    assertPassed(
      await own.play('When node:fs writes "a.txt"\nThen there should be a file "a.txt" in "os" fs'),
    )
  })
})

describe('off the disk with no temp directory', () => {
  it('says when a path that a check names has changed on the disk, and only then', async () => {
    const files = { 'gone/a': '', untouched: '', named: '' }
    const host = Host.with(`{ defaultFs: 'mem', ${LAYERS} }`, STEPS, files)
    const outcome = await host.play(`
      Scenario: written and removed
        When node:fs writes "made.txt"
        And node:fs removes "gone"
        Then there should be no file "made.txt"
        And there should be no file "made.txt"
        And there should be no directory "gone"
        And there should be no file "untouched"
      Scenario: changed earlier, or by our own step
        Given there is a file "ours.txt" in "os" fs
        Then there should be no file "made.txt"
        And there should be no file "ours.txt"
      Scenario: a whole path, and after a reset
        Given the working directory is temporary
        When I reset the working directory
        And node:fs removes "named"
        Then there should be no file "$TEST_DIR/named"
      @fs:overlay
      Scenario: an overlay
        When node:fs removes "untouched"
        Then there should be no file "untouched"
      @fs:through
      Scenario: a layer that keeps its files on the disk
        When node:fs writes "seen.txt"
        Then there should be a file "seen.txt"`)
    assertPassed(outcome)
    expect(outcome.output.match(/(?<=A check looked at )\S+ in \S+/g)).to.deep.equal([
      '"made.txt" in "mem"',
      '"gone" in "mem"',
      `"${host.path('named')}" in "mem"`,
      '"untouched" in "overlay"',
    ])
  })
})
