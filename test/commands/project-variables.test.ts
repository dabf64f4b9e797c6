import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const OPTIONS = `{ vocabularies: ['native', 'commands'], tempDir: true }`
const git = ({ dir, home }: Host, ...args: string[]) =>
  execFileSync('git', args, { cwd: dir, env: { PATH: process.env.PATH, HOME: home }, encoding: 'utf8' })

it('leaves alone the repository whose hook started the run', async () => {
  const host = Host.with(OPTIONS)
  git(host, 'init', '-q')
  const env = { GIT_DIR: host.path('.git'), GIT_INDEX_FILE: join(host.path('.git'), 'index') }
  const feature = `
    Given there is a file "new.txt"
    When I successfully run \`git init -q\`
    And I successfully run \`git add new.txt\`
    Then there should be a file ".git/index"`
  assertPassed(await host.play(feature, { env }))
  expect(git(host, 'ls-files')).to.equal('')
})

it('gives a tool no way back to the project in which npm started the run', async () => {
  const host = Host.with(OPTIONS).write({
    'tool.cjs': `require('fs').writeFileSync(require('path').join(process.env.INIT_CWD ?? '.', 'made'), '')`,
  })
  const feature = `
    When I successfully run \`node $TEST_DIR/tool.cjs\`
    Then there should be a file "made"
    When I run \`env\`
    And I run the following script:
      """
      # A comment on PROJECT_CWD does not ask for it.
      env
      """
    Then the output should not contain "=from-npm"
    When I run the following script:
      """
      echo "asked for $PROJECT_CWD"
      """
    Then it should pass with "asked for from-npm"
    When I run \`printenv PROJECT_CWD\`
    Then it should pass with "from-npm"`
  const env = { INIT_CWD: host.dir, npm_config_local_prefix: 'from-npm', PROJECT_CWD: 'from-npm' }
  assertPassed(await host.play(feature, { env }))
  expect(existsSync(host.path('made'))).to.equal(false)
})

it('withholds every variable that git calls local, in a temp directory, unless it is set', async () => {
  const host = Host.with(OPTIONS, `When('a step sets it', () => void (process.env.GIT_DIR = 'by-step'))`)
  const names = git(host, 'rev-parse', '--local-env-vars').trim().split('\n')
  expect(names).to.include('GIT_DIR')
  const env = { ...Object.fromEntries(names.map((name) => [name, 'from-hook'])), GIT_AUTHOR_NAME: 'kept' }
  const feature = `
    Scenario: beneath a temp directory
      Given there is a directory "sub"
      And the working directory is "sub"
      When I run \`env\`
      And I run the following script:
        """
        env
        """
      Then the output should not contain "=from-hook"
      And the output should contain "GIT_AUTHOR_NAME=kept"
    Scenario: in the project
      Given the working directory is "$TEST_DIR"
      When I run \`env\`
      Then the output should contain "GIT_DIR=from-hook"
    Scenario: set by the scenario
      Given I set the environment variable "GIT_WORK_TREE" to "from-hook"
      And a step sets it
      When I run \`env\`
      Then the output should contain "GIT_WORK_TREE=from-hook"
      And the output should contain "GIT_DIR=by-step"`
  assertPassed(await host.play(feature, { env }))
})
