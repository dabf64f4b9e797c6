import { existsSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { Host, type Outcome } from '../harness/host.js'

const SUPPORT = `
  // A program's writes are not undone, so on the disk these go past the library.
  When('a program writes to {string}', (name) =>
    files.path('.').fs.volatile ? files.path(name).writeText('spoilt') : fs.writeFileSync(name, 'spoilt'))
  Then('{string} reads {string}', async (name, text) => assert.equal(await files.path(name).readText(), text))
  Then('{string} points at {string}', async (name, text) => {
    const { fs, path } = files.path(name)
    assert.equal(await fs.readLink(path), text)
  })`

const WAYS: Record<string, (name: string) => string> = {
  'a copy as the working directory': (name) =>
    `Given the working directory is a copy of "$TEST_DIR/fixtures/${name}" in "os" fs`,
  'a fixture that is used': (name) => `Given I use the fixture "${name}"`,
  'a fixture that is copied': (name) => `Given I copy the directory "%/${name}" to "own"\nAnd I cd to "own"`,
  'the contents of a fixture': (name) => `Given I copy the directory "%/${name}/." to "."`,
}

const INWARD = [
  'absolute',
  'sub/round',
  'top/sub/data',
  'chain',
  'by-outside',
  'by-parent',
  'shared/home/sub/data',
  'far/deep/home/sub/data',
]
const CHECKS = `
  Then "plain" points at "./sub/../sub/data"
  And "chain" points at "absolute"
  And "loop" points at "loop"
  And "nowhere" points at "../nowhere"
  And "system" points at "$TEST_DIR/tool"
  And "near" points at "$TEST_DIR/harmless"
  And "setting" reads "shared"
  ${INWARD.map(
    (name) => `Given there is a file "sub/data" with content "fresh"
      When a program writes to "${name}"
      Then "sub/data" reads "spoilt"`,
  ).join('\n')}
  When a program writes to "setting"
  Then "shared/setting" reads "spoilt"
  When a program writes to "unborn"
  Then "sub/new" reads "spoilt"`

describe('a copy of a fixture', { skip: process.platform === 'win32' }, () => {
  const host = Host.with(`{ tempDir: true, vocabularies: ['native', 'aruba'] }`, SUPPORT, {
    'fixtures/app/sub/data': 'original',
    'fixtures/shared/setting': 'shared',
    'fixtures/relative-up/file': '',
    'fixtures/absolute-up/file': '',
    'distant/deep/file': '',
    'harmless/file': '',
    tool: '',
  })
  const links = {
    'app/plain': './sub/../sub/data',
    'app/absolute': host.path('fixtures/app/sub/data'),
    'app/sub/round': '../../app/sub/data',
    'app/top': host.path('fixtures/app'),
    'app/chain': 'absolute',
    alias: 'app',
    'app/by-outside': host.path('fixtures/alias/sub/data'),
    'app/by-parent': 'top/../app/sub/data',
    'app/unborn': host.path('fixtures/app/sub/new'),
    'app/loop': host.path('fixtures/app/loop'),
    'app/nowhere': '../nowhere',
    'app/system': host.path('tool'),
    'app/shared': '../shared',
    'app/setting': '../shared/setting',
    'shared/home': '../app',
    'app/far': host.path('distant'),
    '../distant/deep/home': '../../fixtures/app',
    'app/near': host.path('harmless'),
    'relative-up/up': '..',
    'absolute-up/up': host.dir,
  }
  const runs = Object.entries(WAYS).flatMap(([way, copy]) =>
    ['os', 'mem'].map((fs) => ({ title: `${way} (${fs})`, fs, copy })),
  )
  let outcome: Outcome
  const result = (name: string) => outcome.scenarios.find((scenario) => scenario.name === name)!

  before(async () => {
    for (const [name, text] of Object.entries(links)) symlinkSync(text, host.path(`fixtures/${name}`))
    const scenarios = runs.flatMap(({ title, fs, copy }) => [
      `@fs:${fs}\nScenario: ${title}\n${copy('app')}${CHECKS}`,
      ...['relative-up', 'absolute-up'].map(
        (name) => `@fs:${fs}\nScenario: ${name}, ${title}\n${copy(name)}`,
      ),
    ])
    outcome = await host.play(`${scenarios.join('\n')}
      Scenario: relative
        Given the working directory is "$TEST_DIR"
        And the working directory is a copy of "fixtures/alias"
        ${CHECKS}
      Scenario: from a temp directory
        Given the working directory is a copy of "fixtures/app"
      Scenario: a file
        Given the working directory is a copy of "$TEST_DIR/tool"
      Scenario: into itself
        Given the working directory is a copy of ".."`)
  })

  for (const { title } of runs) {
    it(`keeps writes to itself: ${title}`, () => {
      const { status, failedStep, message } = result(title)
      expect(status, `${failedStep}\n${message}`).to.equal('PASSED')
    })
    it(`refuses a link to a directory above: ${title}`, () => {
      for (const name of ['relative-up', 'absolute-up'])
        expect(result(`${name}, ${title}`).message).to.match(/its symlink "up" to .* back to the original/)
    })
  }

  it('takes a relative path to a link', () => expect(result('relative')).to.include({ status: 'PASSED' }))
  it('says how to reach the project', () =>
    expect(result('from a temp directory').message).to.include('"$TEST_DIR/fixtures/app" in "os" fs'))
  it('refuses a file', () => expect(result('a file').message).to.include('is a file'))
  it('refuses to hold itself', () =>
    expect(result('into itself').message).to.match(/into itself|back to the/))

  it('leaves the originals as they were', () => {
    expect(readFileSync(host.path('fixtures/app/sub/data'), 'utf8')).to.equal('original')
    expect(readFileSync(host.path('fixtures/shared/setting'), 'utf8')).to.equal('shared')
    expect(existsSync(host.path('fixtures/app/sub/new'))).to.equal(false)
    for (const [name, text] of Object.entries(links))
      expect(readlinkSync(host.path(`fixtures/${name}`))).to.equal(text)
  })
})
