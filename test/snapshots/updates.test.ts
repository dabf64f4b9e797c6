import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host, type Outcome } from '../harness/host.js'

const UPDATE = { env: { CUCUMBER_FS_UPDATE: '1' } }
const INLINE = { env: { CUCUMBER_FS_UPDATE: 'inline' } }
const FEATURE = 'features/test.feature'

const project = (files = {}, support = '') =>
  Host.with(
    `{ preset: 'cli', vocabularies: ['native', 'aruba', 'interactive', 'snapshots'] }`,
    support,
    files,
  )
const read = (host: Host, path: string) => readFileSync(host.path(path), 'utf8')
const statuses = ({ scenarios }: Outcome) => scenarios.map(({ status }) => status)
const writing = (text: string) => `Given there is a file "f" with content "${text}"`

describe('recording snapshots', () => {
  it('warns when it records what a failed command left', async () => {
    const recording = (status: number) => `
      Scenario: ${status}
        When I run \`sh -c 'echo text; exit ${status}'\`
        Then the stdout should match snapshot "${status}"`
    const outcome = await project().play(recording(0) + recording(3), UPDATE)
    assertPassed(outcome)
    const [passed, failed] = outcome.scenarios.map(({ attachments }) => attachments.join('\n'))
    expect(passed).to.contain('CUCUMBER_FS_UPDATE').and.not.to.contain('Warning')
    expect(failed).to.contain('exited with status 3')
  })

  it('warns of the command that the step names, and of one that was killed', async () => {
    const both = 'When I run `false`\nAnd I run `true`'
    const feature = `Scenario: named\n${both}\nThen the stdout from "false" should match snapshot "a"
      Scenario: last\n${both}\nThen the stdout should match snapshot "b"
      Scenario: killed\nWhen I run \`sh -c 'kill -9 $$'\`\nThen the stdout should match snapshot "c"`
    const outcome = await project().play(feature, UPDATE)
    assertPassed(outcome)
    const [named, last, killed] = outcome.scenarios.map(({ attachments }) => attachments.join('\n'))
    expect(named).to.contain('`false` exited with status 1')
    expect(last).to.contain('CUCUMBER_FS_UPDATE').and.not.to.contain('Warning')
    expect(killed).to.contain('was killed by SIGKILL')
  })

  it('saves what will match in the next run, and edits no feature file', async () => {
    const host = project({
      'features/snapshots/kept': 'at <regexp:\\d+/>\nold\n<regexp:(?s)B.*E/>\n',
      'features/snapshots/tree/stale.txt': 'mine',
    }).feature(`
      Scenario: output
        When I run \`sh -c 'echo "$PWD/a"; echo "$""CWD <regexp:x/>"; echo "$HOME"'\`
        Then the output should match snapshot "out/put.txt"
      Scenario: kept lines
        When I run \`printf 'at 12\\nnew\\nB\\n7\\nE\\n'\`
        Then the stdout should match snapshot "kept"
      Scenario: a directory
        Given there are these files:
          """
          - steps.js: throw 1
          - .gitignore: "*"
          - empty:
          """
        Then directory "." should match snapshot "tree"`)
    const before = read(host, FEATURE)
    const outcome = await host.run(UPDATE)
    assertPassed(outcome)
    expect(read(host, 'features/snapshots/out/put.txt')).to.match(
      /^\$CWD\/a\n\$\$CWD <regexp:<regexp:\/>x\/>\n\$SCENARIO_HOME\n$/,
    )
    expect(read(host, 'features/snapshots/kept')).to.equal('at <regexp:\\d+/>\nnew\n<regexp:(?s)B.*E/>\n')
    expect(readdirSync(host.path('features/snapshots/tree'), { recursive: true })).to.have.members([
      '.gitignore.snap',
      'steps.js.snap',
      'empty',
      'empty/.empty-directory',
    ])
    expect(readFileSync(/stale\.txt.* kept at "(.*)"/.exec(outcome.output)![1], 'utf8')).to.equal('mine')
    expect(read(host, FEATURE)).to.equal(before)
    assertPassed(await host.run())
  })

  it('replaces a file by renaming, so that a killed update leaves old or new', async () => {
    const host = project({ 'features/snapshots/s': 'old' })
    const { ino } = statSync(host.path('features/snapshots/s'))
    assertPassed(await host.play(`${writing('new')}\nThen file "f" should match snapshot "s"`, UPDATE))
    expect(statSync(host.path('features/snapshots/s')).ino).not.to.equal(ino)
    expect(readdirSync(host.path('features/snapshots'))).to.deep.equal(['s'])
  })

  for (const args of [[], ['--parallel', '2']]) {
    it(`fails two different writes to one path ${args.join(' ')}`, async () => {
      const scenario = (name: string, text: string) =>
        `Scenario: ${name}\n${writing(text)}\nThen file "f" should match snapshot "s"\n`
      const outcome = await project().play(scenario('first', 'a') + scenario('second', 'b'), {
        ...UPDATE,
        args,
      })
      expect(statuses(outcome)).to.have.members(['PASSED', 'FAILED'])
      expect(outcome.scenarios.map(({ message }) => message).join())
        .to.contain('"first" at')
        .and.contain('"second" at')
    })
  }

  it('refuses what would not last, or would cost a repository', async () => {
    const host = project({ 'repo/.git/HEAD': 'ref', 'repo/a': 'a' }).feature(`
      Scenario: a corrupt backup
        ${writing('a')}
        And there is a file "backup" with content "b"
        Then file "backup" should equal "f"
      Scenario: a golden path without TEST_DIR
        ${writing('a')}
        Then file "f" should equal "golden/f"
      Scenario: the temp path
        ${writing('$CWD')}
        Then file "f" should equal "$TEST_DIR/golden"
      Scenario: a repository
        Then directory "." should equal "$TEST_DIR/repo"
      Scenario: the scenario's own input
        Given I copy "$TEST_DIR/repo/a" to "a"
        And I replace "a" with "b" in file "a"
        Then file "a" should equal "$TEST_DIR/repo/a"
      Scenario: a script that Cucumber would load
        ${writing('throw 1')}
        Then file "f" should equal "$TEST_DIR/features/golden/a.js"
      Scenario: the temp path in UTF-16
        When I run \`node -e "fs.writeFileSync('f', process.cwd(), 'utf16le')"\`
        Then file "f" should match snapshot "wide"`)
    const { scenarios } = await host.run(UPDATE)
    const said = [
      'temp directory',
      '$TEST_DIR/',
      'should match snapshot',
      '.git is never touched',
      'as its input',
      'Cucumber would load',
      "temp directory's path",
    ]
    for (const [at, text] of said.entries()) expect(scenarios[at].message).to.contain(text)
    expect([existsSync(host.path('golden')), read(host, 'repo/a')]).to.deep.equal([false, 'a'])
    for (const { message } of (await host.run()).scenarios.slice(0, 2))
      expect(message).not.to.contain('CUCUMBER_FS_UPDATE')
  })
})

describe('CUCUMBER_FS_UPDATE=inline', () => {
  const EMPTY = '\n    """\n    """\n'
  const scenario = (setUp: string, check: string) => `  Scenario: s\n    ${setUp}\n    Then ${check}${EMPTY}`

  for (const [end, args] of [
    ['\n', []],
    ['\r\n', ['--parallel', '2']],
  ] as [string, string[]][]) {
    it(`fills in every kind of doc string, and keeps every other byte ${args.join(' ')}`, async () => {
      const before = (
        '\ufeffFeature: é  \n# comment\n' +
        scenario(
          `When I run \`sh -c 'printf "%s\\n" a "  \\"\\"\\"" "$PWD" > f'\``,
          'there should be a file "f" with content:',
        ) +
        scenario(writing('<regexp:x/>'), 'there should be a file "f" with content matches:') +
        scenario('Given there is a file "d/a b"', 'there should be only these files:') +
        scenario(
          `Given there is a file "f" with content '{"a":[1,"$CWD"]}'`,
          'there should be a file "f" with JSON:',
        ) +
        scenario(writing('a: [yes, 1.50]'), 'there should be a file "f" with YAML:') +
        scenario(writing('text'), 'the file "f" should contain exactly:') +
        scenario('When I run `echo one`', 'the output from "echo one" should contain exactly:') +
        scenario('When I run `echo two`', 'it should pass with exactly:')
      ).replaceAll('\n', end)
      const host = project({ [FEATURE]: before })
      assertPassed(await host.run({ ...INLINE, args }))
      const after = read(host, FEATURE)
      expect(after.replace(/(?<=:\r?\n {4}"""\r?\n)[^]*?(?=^ {4}"""\r?$)/gm, '')).to.equal(before)
      expect(after).to.contain(['    a', '      \\"\\"\\"', '    $CWD', '', '    """'].join(end))
      assertPassed(await host.run())
    })
  }

  it('keeps the placeholder of an item that has moved', async () => {
    const host = project()
    assertPassed(
      await host.play(
        `Given there is a file "f" with content '["new", "id15"]'\nThen there should be a file "f" with JSON:\n"""\n["id<regexp:.+/>"]\n"""`,
        INLINE,
      ),
    )
    expect(read(host, FEATURE)).to.match(/"new",\s+"id<regexp:\.\+\/>"/)
  })

  it('changes nothing, and says why, where no text would do', async () => {
    const host = project(
      {},
      `Then('my check', () => files.step('there should be a file "f" with content:', 'other'))`,
    ).feature(`
      Scenario Outline: rows that disagree
        ${writing('<text>')}
        Then there should be a file "f" with content:
          """
          old
          """
        Examples:
          | text |
          | a    |
          | b    |
      Scenario: from code
        ${writing('a')}
        Then my check
      Scenario: the wrong status
        When I run \`sh -c "echo a; exit 1"\`
        Then it should pass with exactly:
          """
          """`)
    const before = read(host, FEATURE)
    const { scenarios } = await host.run(INLINE)
    expect(scenarios[1].message).to.contain('need different text')
    expect(scenarios[2].message).to.contain('called from code')
    expect(scenarios[3].message).to.contain('should be 0')
    expect(read(host, FEATURE)).to.equal(before)
  })

  for (const env of [{ CUCUMBER_FS_UPDATE: 'inline', CI: 'true' }, { CUCUMBER_FS_UPDATE: '1' }]) {
    it(`edits nothing with ${JSON.stringify(env)}`, async () => {
      const before = `Feature: f\n${scenario(writing('a'), 'there should be a file "f" with content:')}`
      const host = project({ [FEATURE]: before })
      expect(statuses(await host.run({ env }))).to.deep.equal(['FAILED'])
      expect(read(host, FEATURE)).to.equal(before)
    })
  }
})
