import { chmodSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { FsManager } from '../../src/index.js'
import { describeCases, doc, onDisk, steps } from '../harness/cases.js'
import { assertPassed, Host } from '../harness/host.js'

const SET_NAME = 'When I successfully run `git config --global user.name Ada`'

describeCases('a temporary home', {
  options: `preset: 'cli', vocabularies: ['native', 'aruba', 'commands']`,
  support: `Then('my own step finds {string}', async (path) => assert(await files.path(path).exists()))`,
  cases: {
    'starts empty, beside the working directory': {
      steps: steps(
        'Then there should be an empty directory "~"',
        'When I append to "~/a/b" with "x"',
        'Then there should be an empty directory "."',
        'And my own step finds "~/a/b"',
      ),
    },
    'is where git writes': onDisk(
      [
        SET_NAME,
        'Then there should be a file "~/.gitconfig" containing "Ada"',
        'And there should be no file "~/.gitconfig"',
      ],
      'should not exist',
    ),
    'is searched by a glob': onDisk(
      [SET_NAME, 'Then there should be no files matching "~/.git*"'],
      '.gitconfig',
    ),
    'is the target of a symlink': {
      steps: steps(
        'Given there is a file "~/a" with content "x"',
        'And there is a symlink "l" to "~/a"',
        'Then there should be a file "l" with content "x"',
        'And there should be a symlink "l" to "~/a"',
      ),
    },
    'holds the other directories of a user': onDisk([
      `When I run the following script:\n${doc('mkdir -p "$XDG_CONFIG_HOME" "$XDG_DATA_HOME" "$APPDATA" "$USERPROFILE/u"')}`,
      `Then there should be only these files in "~":\n${doc('- .config:', '- .local:', '    - share:', '- AppData:', '    - Roaming:', '- u:')}`,
    ]),
    'is on the default filesystem alone': onDisk(
      ['Given there is a file "~/a" in "mem" fs'],
      'not in "mem" fs',
    ),
  },
})

describeCases('the real home', {
  options: `vocabularies: ['native', 'aruba', 'commands']`,
  cases: {
    'makes a negative check worthless': onDisk(
      ['When I run `true`', 'Then there should be no file "~/.toolrc"'],
      ['Cannot tell', "home: 'temporary'"],
    ),
    "also in aruba's wording": onDisk(
      [
        'Given a file named "~/rc" with "a"',
        'When I run `true`',
        'Then the file "~/rc" should not contain "b"',
      ],
      'Cannot tell',
    ),
    'and in a glob': onDisk(
      ['When I run `true`', 'Then there should be no files matching "~/*.rc"'],
      'Cannot tell',
    ),
    'unless no command had it': onDisk([
      'Given I set the environment variable "HOME" to "$CWD"',
      'When I run `true`',
      'Then the file "~/rc" should not exist',
    ]),
    'and output is no path': onDisk(['When I run `true`', 'Then the output should not contain "~/rc"']),
  },
})

it('variables that lead back to the real home are not passed on', async () => {
  const host = Host.with(`{ preset: 'cli' }`)
  const env = {
    GIT_CONFIG_GLOBAL: join(host.home, 'git'),
    npm_config_userconfig: join(host.home, 'npm'),
    XDG_CONFIG_HOME: host.home,
  }
  assertPassed(
    await host.play(
      `${SET_NAME}\nAnd I successfully run \`npm config set fund false\`\nThen there should be a file "~/.npmrc"`,
      { env },
    ),
  )
  expect([readdirSync(host.home), readdirSync(host.tmp)]).to.deep.equal([[], []])
})

it("npm's global directory is withheld only if it is in the real home", async () => {
  const host = Host.with(`{ preset: 'cli' }`)
  const asking = (wording: string, prefix: string) =>
    host.play(`When I successfully run \`npm prefix -g\`\nThen the stdout ${wording} "global-tools"`, {
      env: { npm_config_prefix: join(prefix, 'global-tools') },
    })
  assertPassed(await asking('should not contain', host.home))
  assertPassed(await asking('should contain', `${host.home}-other`))
})

describe("the project's own programs", () => {
  const TOOL =
    '#!/usr/bin/env node\nconsole.log(require("path").basename(process.argv[1]), process.argv.slice(2))'
  const project = (manifest: object) =>
    Host.with(`{ preset: 'cli' }`, '', {
      'package.json': JSON.stringify(manifest),
      "it's here/cli.js": TOOL,
      'ready.js': TOOL,
    })

  it('run by name, also from a script, and are left as they were', async () => {
    const host = project({ bin: { plain: "it's here/cli.js", ready: './ready.js', '../escape': 'ready.js' } })
    chmodSync(host.path('ready.js'), 0o755)
    assertPassed(
      await host.play(
        steps(
          'When I run `plain "a b"`',
          `Then it should pass with "plain [ 'a b' ]"`,
          'When I run the following script:',
          doc('ready && escape'),
          String.raw`Then it should pass with "ready []\nescape []"`,
        ),
      ),
    )
    expect(statSync(host.path("it's here/cli.js")).mode & 0o111).to.equal(0)
    expect(readdirSync(host.tmp)).to.deep.equal([])
  })

  it('need a #! line, as they would once installed', async () => {
    const { scenarios } = await project({ bin: { tool: 'package.json' } }).play('When I run `tool`')
    expect(scenarios[0].message).to.contain('has no #! line')
  })

  it("take the package's name if there is only one", async () => {
    assertPassed(
      await project({ name: '@shop/tool', bin: 'ready.js' }).play('When I successfully run `tool`'),
    )
  })

  it('do not give way to another program before they are built', async () => {
    const { scenarios } = await project({ bin: { ls: 'dist/ls.js' } }).play(
      steps(
        'Scenario: direct',
        'When I run `ls`',
        'Scenario: in a script',
        'When I run the following script:',
        doc('ls'),
        'Then it should fail',
        'Scenario: built',
        'Given I copy "$TEST_DIR/ready.js" to "$TEST_DIR/dist/ls.js"',
        'When I run `ls`',
        'Then it should pass with "ls []"',
      ),
    )
    expect(scenarios.map(({ status }) => status)).to.deep.equal(['FAILED', 'FAILED', 'PASSED'])
    expect(scenarios[0].message).to.contain('Build it first')
  })
})

it("the aruba preset has the project's bin on PATH, and a tag that keeps colour", async () => {
  const host = Host.with(`{ preset: 'aruba' }`, '', {
    'bin/paint': String.raw`printf '\033[31mred\033[0m text'`,
  })
  chmodSync(host.path('bin/paint'), 0o755)
  const scenario = 'Scenario: paint\nWhen I run `paint`\nThen the output should contain "red text"'
  const { scenarios } = await host.play(`${scenario}\n@keep-ansi-escape-sequences\n${scenario}`)
  expect(scenarios.map(({ status }) => status)).to.deep.equal(['PASSED', 'FAILED'])
})

it('no command starts outside a run, where it would have the real home', () => {
  const files = new FsManager({ preset: 'cli' })
  expect(() => files.run('true')).to.throw('inside files.scenario')
  expect(() => files.start('true')).to.throw('inside files.scenario')
})

it('an option beside a preset wins', async () => {
  const host = Host.with(`{ preset: 'cli', home: 'real', vocabularies: ['commands'] }`)
  const { scenarios } = await host.play(
    `When I run \`printenv HOME\`\nThen it should pass with "${host.home}"\nAnd there should be a directory "."`,
  )
  expect(scenarios[0]).to.include({ status: 'UNDEFINED', stepsAfterFailure: 0 })
})
