import { it } from 'node:test'
import { expect } from 'chai'
import { describeCases, doc, steps } from '../harness/cases.js'
import { assertPassed, Host } from '../harness/host.js'

const run = (code: string): string => `When I run \`node -e "${code}"\``
const MISSING = 'Then there should be a file "out.js"'

describeCases('what a failure adds and masks', {
  options: `vocabularies: ['native', 'commands']`,
  cases: {
    'a command that failed': {
      only: 'os',
      steps: steps(run(`console.log('bad' + ' flag'); process.exitCode = 2`), MISSING),
      fails: ['does not exist', '`node -e', 'exited with status 2', '| bad flag'],
    },
    'a command that wrote to stderr': {
      only: 'os',
      steps: steps(
        run(`console.error('no' + ' input')`),
        'Then within 0.1 seconds there should be a file "a"',
      ),
      fails: ['exited with status 0', '| no input'],
    },
    'not a command that went well after one that did not': {
      only: 'os',
      steps: steps(run('process.exit(2)'), run(`console.log('fine')`), MISSING),
      fails: 'does not exist',
      without: 'exited',
    },
    'not a command that is shown already': {
      only: 'os',
      steps: steps(run('process.exit(2)'), 'Then the output should contain "x"'),
      fails: 'exited with status 2',
      without: /exited[^]*exited/,
    },
    'no mask where the file holds the name of the variable': {
      steps: steps(
        'Given there is a file "a" with content "$$CWD"',
        'Then there should be a file "a" with content:',
        doc('$CWD'),
      ),
      fails: [/^ *-.*cucumber-fs-/m, /^ *\+\$CWD$/m],
    },
    'no mask where two spellings of a path would look the same': {
      steps: steps(
        'Given there is a file "a" with content "$CWD"',
        'And there is a directory "sub"',
        'And the working directory is "sub"',
        'Then there should be a file "../a" with content:',
        doc('$CWD/..'),
      ),
      fails: /^ *-.*sub\/\.\.$/m,
    },
    'a mask where it hides nothing': {
      steps: steps(
        'Given there is a file "a" with content "$CWD/x"',
        'Then there should be a file "a" with content:',
        doc('$CWD/y'),
      ),
      fails: ['-$CWD/y', '+$CWD/x'],
    },
  },
})

it("warns when a scenario ends with one of aruba's set-up steps under Then", async () => {
  const outcome = await Host.with(`{ vocabularies: ['aruba'] }`).play(`
    Scenario: last
      Then a file named "warned" with "text"
    Scenario: a check follows
      Then a file named "a" with "text"
      And the file "a" should contain "text"
    Scenario: under Given
      Given a file named "a" with "text"
    Scenario: plainly an action
      Given an empty file "a"
      Then I remove the file "a"`)
  assertPassed(outcome)
  expect(outcome.scenarios.map(({ attachments }) => attachments.length)).to.deep.equal([1, 0, 0, 0])
  expect(outcome.output).to.include('checks nothing: Then a file named "warned"')
})
