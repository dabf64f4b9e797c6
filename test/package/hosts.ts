import { exec } from 'node:child_process'
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { delimiter } from 'node:path'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'
import { shell } from '../harness/installed.js'
import { ROOT, scratch, writeFiles } from '../harness/scratch.js'

const fixture = (name: string) => readFileSync(`${import.meta.dirname}/fixtures/${name}`, 'utf8')

const registry = shell('npm config get registry', ROOT).trim()
const cache = shell('npm config get cache', ROOT).trim()

/** A project whose commands run with its own `HOME` and `TMPDIR`. Only npm's download cache is shared. */
class Project extends Host {
  constructor(files: Record<string, string> = {}) {
    super({ 'package.json': '{ "private": true }', 'mine.txt': 'mine', ...files }, { linked: false })
  }

  /** Gives the output, and fails with it unless the status is the one expected. */
  exec(command: string, { status = 0, env = {} } = {}): Promise<string> {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(?:CI$|CUCUMBER_|NODE_TEST|FORCE_COLOR|XDG_|npm_(?!config_))/.test(name),
    )
    const own = {
      HOME: this.home,
      TMPDIR: this.tmp,
      PATH: [this, tools].map((one) => one.path('node_modules/.bin') + delimiter).join('') + process.env.PATH,
      NO_COLOR: '1',
      npm_config_registry: registry,
      npm_config_cache: cache,
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_ENABLE_TELEMETRY: '0',
      DO_NOT_TRACK: '1',
    }
    const options = {
      cwd: this.dir,
      env: { ...Object.fromEntries(inherited), ...own, ...env },
      timeout: 180_000,
    }
    return new Promise((resolve, reject) => {
      exec(command, options, (error, stdout, stderr) => {
        if ((error ? error.code : 0) === status) resolve(stdout + stderr)
        else reject(new Error(`${command} should exit with ${status}:\n${stdout}${stderr}`))
      })
    })
  }

  install(packages: string): Promise<string> {
    return this.exec(`npm install --save-dev --prefer-offline --no-audit --no-fund ${packages}`)
  }

  expectAsFound(): void {
    expect(readFileSync(this.path('mine.txt'), 'utf8')).to.equal('mine')
    expect(readdirSync(this.tmp).filter((name) => name.startsWith('cucumber-fs'))).to.deep.equal([])
  }
}

const tools = new Project()
const ours = `"cucumber-fs@file:${packBuild()}"`

describe('hosts', { concurrency: 3 }, () => {
  describe('package managers', { concurrency: true }, () => {
    before(() => tools.install('@yarnpkg/cli-dist@4 pnpm@10 bun@1'))

    const MANAGERS = {
      'Yarn 4 with PnP': {
        files: { 'yarn.lock': '', '.yarnrc.yml': 'nodeLinker: pnp\npnpFallbackMode: none' },
        add: 'yarn add',
        cucumber: 'yarn cucumber-js',
        runtime: 'pnp',
      },
      'pnpm with hoist=false': {
        files: { '.npmrc': 'hoist=false' },
        add: 'pnpm add',
        cucumber: 'pnpm exec cucumber-js',
        runtime: 'node',
      },
      Bun: { files: {}, add: 'bun add', cucumber: 'bun --bun run cucumber-js', runtime: 'bun' },
    }
    for (const [name, { files, add, cucumber, runtime }] of Object.entries(MANAGERS)) {
      it(name, async () => {
        const project = new Project({
          ...files,
          'features/hosts.feature': fixture('hosts.feature'),
          'features/support/files.mjs': fixture('hosts-support.mjs'),
        })
        await project.exec(`${add} ${ours} @cucumber/cucumber@12`)
        const env = { RUNTIME: runtime }
        expect(await project.exec(`${cucumber} --tags "not @wrong"`, { env })).to.include('(4 passed)')
        expect(await project.exec(`${cucumber} --tags @wrong`, { env, status: 1 })).to.match(/-two[^]*\+one/)
        project.expectAsFound()
      })
    }
  })

  it('Vitest, in both pools', async () => {
    const project = new Project({ 'files.test.mjs': fixture('vitest.mjs') })
    await project.install(`${ours} vitest@4`)
    for (const pool of ['forks', 'threads']) {
      await project.exec(`vitest run --pool=${pool} --reporter=json --outputFile=report.json`, { status: 1 })
      expectVerdicts(project, 5)
    }
  })

  it('Jest, with and without jest-cucumber', async () => {
    const project = new Project({
      'files.test.mjs': fixture('jest.mjs'),
      'common.test.cjs': `
        test('green: from CommonJS', async () => {
          const files = new (await import('cucumber-fs')).FsManager()
          await files.scenario(() => files.step\`there should be an empty directory "."\`)
        })`,
    })
    await project.install(`${ours} jest@30 jest-cucumber@4`)
    await project.exec('jest --runInBand --json --outputFile=report.json', {
      status: 1,
      env: { NODE_OPTIONS: '--experimental-vm-modules' },
    })
    expectVerdicts(project, 6)
  })

  it('WebdriverIO 9', async () => {
    const project = new Project({
      'wdio.conf.mjs': fixture('wdio.conf.mjs'),
      'features/hosts.feature': fixture('hosts.feature'),
      'features/support/files.mjs': fixture('hosts-support.mjs').replace(
        '@cucumber/cucumber',
        '@wdio/cucumber-framework',
      ),
    })
    const parts = ['cli', 'local-runner', 'cucumber-framework', 'spec-reporter'].map(
      (part) => `@wdio/${part}@9`,
    )
    await project.install(`--ignore-scripts ${ours} ${parts.join(' ')}`)
    const output = await project.exec('wdio run wdio.conf.mjs', { env: { RUNTIME: 'node' }, status: 1 })
    expect(output).to.match(/\b1 failing/)
    expect(output).to.match(/✓ .*with content "mine"/)
    expect(output).to.match(/-two[^]*\+one/)
    project.expectAsFound()
  })
})

/** Each test's title says whether it must pass (green) or fail (red), and after a colon with what. */
function expectVerdicts(project: Project, count: number): void {
  const { testResults } = JSON.parse(readFileSync(project.path('report.json'), 'utf8'))
  const tests = testResults.flatMap(({ assertionResults }) => assertionResults)
  expect(tests, JSON.stringify(testResults)).to.have.length(count)
  for (const { title, status, failureMessages } of tests) {
    const said = /^red: (.*)/.exec(title)?.[1]
    expect(status, `${title}\n${failureMessages}`).to.equal(title.startsWith('red') ? 'failed' : 'passed')
    if (said) expect(failureMessages.join()).to.include(said)
  }
  project.expectAsFound()
}

/** The build that is at hand, without the `prepare` script that would make it again. */
function packBuild(): string {
  const manifest = { ...JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')), scripts: {} }
  const copy = writeFiles(scratch(), { 'package.json': JSON.stringify(manifest) })
  cpSync(`${ROOT}/dist`, `${copy}/dist`, { recursive: true })
  return `${copy}/${shell('npm pack --silent', copy).trim()}`
}
