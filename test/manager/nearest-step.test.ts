import { it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const ADVICE: Record<string, string | undefined> = {
  'Then there should not be a file "a"': 'there should be no file "a"',
  'Given there is a folder "a"': 'there is a directory "a"',
  'Given there is a file “a b.txt”': 'there is a file "a b.txt"',
  'Given there is a\u00a0file "a"': 'there is a file "a"',
  'Given there is a fiel "a"': 'there is a file "a"',
  'Then the folder "dist" must exist': 'there should be a directory "dist"',
  'Then the file "a" contains "text"': 'there should be a file "a" containing "text"',
  'Then within 3 seconds there should not be a file "a"': 'within 3 seconds there should be no file "a"',
  'When I rename "a" to "b"': 'I move "a" to "b"',
  'When I run `ls`': "add 'commands' to the option vocabularies",
  'Then the output should not match /WARN/i': 'should not match /(?i)WARN/',
  'Then the output should not match /warn/gi': 'should not match /(?i)warn/',
  'Then the output should not match /warn/u': 'should not match /warn/',
  'Then the output should not match /warn/x': undefined,
  'Given an empty file named "a"': "add 'aruba' to the option vocabularies",
  'When I click the "Save" button': undefined,
  'Given the user "ann" is logged in': undefined,
  'Then the basket should contain 3 items': undefined,
  'When I upload the file "a" to the server': undefined,
}

it('an undefined step gets our nearest wording, unless it has nothing to do with ours', async () => {
  const guesses = Object.keys(ADVICE)
  const { scenarios } = await new Host().play(
    guesses
      .map((guess) => `Scenario: guess\n  Given the working directory is temporary\n  ${guess}`)
      .join('\n'),
  )
  expect(scenarios.map(({ status }) => status)).to.deep.equal(guesses.map(() => 'UNDEFINED'))
  for (const [index, guess] of guesses.entries()) {
    const [log] = scenarios[index].attachments
    if (ADVICE[guess]) expect(log?.replace(/.*/, ''), guess).to.include(ADVICE[guess])
    else expect(log, guess).to.equal(undefined)
  }
})

it('an ambiguous step is told how to leave ours out, if one of its definitions is ours', async () => {
  const own = `When('I copy {string} to {string}', (a, b) => {})\nWhen('twice', () => {})\nWhen(/^twice$/, () => {})`
  const feature = 'Scenario: ours\nWhen I copy "a" to "b"\nScenario: theirs\nWhen twice'
  const { scenarios } = await Host.with('{}', own).play(feature)
  expect(scenarios.map(({ status }) => status)).to.deep.equal(['AMBIGUOUS', 'AMBIGUOUS'])
  expect(scenarios[1].attachments).to.deep.equal([])
  const [option] = /omit: .*/.exec(scenarios[0].attachments[0])!
  assertPassed(await Host.with(`{ ${option} }`, own).play('When I copy "a" to "b"'))
})

it('an undefined step is told if the option omit took it away', async () => {
  const host = Host.with(`{ preset: 'cli', omit: ['the output should contain "x"'] }`)
  const { scenarios } = await host.play('Then the stderr should not contain "x"')
  expect(scenarios[0].attachments).to.have.length(1)
  expect(scenarios[0].attachments[0])
    .to.include('The option omit leaves out all forms')
    .and.not.include('nearest')
})

it('the advice shows in the terminal, for the step that is undefined', async () => {
  const { output } = await new Host().play('Given there is a folder "a"\nAnd there is a folder "b"')
  expect(output).to.include('there is a directory "a"')
})
