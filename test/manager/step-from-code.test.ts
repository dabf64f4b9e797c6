import { readFileSync } from 'node:fs'
import { it } from 'node:test'
import { expect } from 'chai'
import { describeCases, doc, steps, type Case } from '../harness/cases.js'
import { assertPassed, Host } from '../harness/host.js'

// Each body is the code of a host's step. It is written with ~ for a backtick and # for a dollar before a brace.
const bodies: string[] = []
function code(body: string, keyword = 'When'): string {
  return `${keyword} my code ${bodies.push(body.replaceAll('~', '`').replaceAll('#{', '${')) - 1}`
}
const r = String.raw

const cases: Record<string, Case> = {
  'a value is text, whatever it holds': {
    steps: code(r`
      for (const text of ['a "b" \'c\'', 'back\\slash\\', '\\"', '\\n', '" in "mem" fs', 'a\nb', '$&', ':']) {
        await files.step~there is a file "a" with content #{text}~
        assert.equal(await files.path('a').readText(), text)
        await files.step~a file named "b" with #{text}~
        assert.equal(await files.path('b').readText(), text)
        await files.step~the file "b" should contain #{text}~
      }`),
  },
  'a backslash and an n in a value do not match a newline': {
    steps: code(r`
      await files.step~there is a file "a" with content #{'a\nb'}~
      await files.step~the file "a" should contain #{'a\\nb'}~`),
    fails: 'does not contain',
  },
  'variables expand in the words, and not in values': {
    steps: code(r`
      await files.step~there is a file "$APP" with content #{'$APP $$APP'}~
      assert.equal(await files.path('shop').readText(), '$APP $$APP')
      await files.step~there is a file #{'$APP'} with content: #{'"$APP"'}~
      assert.equal(await files.path('$APP').readText(), '"$APP"')
      await files.step~there should be a file #{'$APP'} with JSON: #{'"$APP"'}~
      await files.step~the file #{'$APP'} should match #{/"\$APP"/}~
      await files.step~I copy the file #{'$APP'} to #{'$APP.2'}~
      await files.step~the following files should exist: #{[['$APP.2']]}~
      await files.step~there should be 2 files matching #{'$APP*'}~
      await files.step('there is a file "c" with content:', '$APP')
      assert.equal(await files.path('c').readText(), 'shop')`),
  },
  'a variable is expanded once on its way through a step of the host': {
    steps: steps(
      'Given eine Datei "$$APP" mit:',
      doc('$$APP'),
      code(`assert.equal(await files.path('$APP').readText(), '$APP')`),
    ),
  },
  'placeholders, numbers, sizes, modes, choices and regexps': {
    steps: code(r`
      await files.step~there is a file "#{'a'}" with content #{42}~
      await files.step~there should be a #{'file'} #{'a'}~
      await files.step~there should be a file "a" containing #{'<regexp:\\d+/>'}~
      await files.step~file "a" size should be #{2} bytes~
      await files.step~file "a" size should be at most #{'1 KiB'}~
      await files.step~file "a" permission should be #{'0644'}~
      await files.step~within #{1} seconds there should be #{1} file matching #{'*'}~
      await files.step~the file "a" should match /^\d\d$/~
      await files.step~a file "b" with "Up/"~
      await files.step~the file "b" should match #{/up\//i}~
      await files.step~the file "b" should match #{'p/$'}~`),
  },
  'a command line': {
    only: 'os',
    steps: code(r`
      await files.step~I run #{'node -p process.argv[1] $APP'}~
      await files.step~the output should contain exactly #{'$APP'}~
      await files.step~I run \~node -p 6*7\~ for up to #{30} seconds~
      await files.step~it should pass with "42"~`),
  },
  'a DataTable': {
    steps: steps(
      'Given eine Datei "a.csv" mit:',
      doc('n', '1'),
      'Then hat "a.csv" die Zeilen:',
      '| n |',
      '| 2 |',
    ),
    fails: '"a.csv"',
    without: 'No step matches',
  },
  'a failure is that of the step, at both places': {
    steps: code('await files.step~there should be a file #{"gone"}~', 'Then'),
    fails: [
      /^AssertionError: "gone" in "\w+" fs does not exist/,
      /files\.mjs:\d+:\d+\n +at features.test\.feature:\d+/,
    ],
  },
  'a forgotten await': {
    steps: code('files.step~there should be a file "gone"~', 'Then'),
    fails: '"gone"',
  },
  'a failure that the host has caught': {
    steps: code('await assert.rejects(files.step~there should be a file "gone"~)'),
  },
  'set-up under Then': {
    steps: code('await files.step~there is no file #{"a"}~', 'Then'),
    fails: ['Nothing was changed', 'Then there should be no file "a"'],
  },
  'text that is nearly a step': {
    steps: code('await files.step~there is a folder #{"a"}~'),
    fails: 'No step matches: there is a folder "a"\nThe nearest:\n\n  there is a directory "a"',
  },
  'text that is far from any step': {
    steps: code('await files.step~the symlink is lovely~'),
    fails: 'there is a symlink "path" FS to "target"',
  },
  'a value as the words of a step': {
    steps: code(`await files.step~there is #{'a file "a"'}~`),
    fails: 'No step matches',
  },
  'a value as a negation': {
    steps: code(`await files.step~the file "a" should#{' not'} exist~`),
    fails: 'No step matches',
  },
  'a value as part of a slot': {
    steps: code('await files.step~there is a file "src/#{"a"}"~'),
    fails: 'only a part of "path"',
  },
  'a value that does not fit': {
    steps: code('await files.step~there should be #{"some"} files matching "*"~'),
    fails: 'The value "some" does not fit where this step has no|3.',
  },
  'a mode as a number': {
    steps: code('await files.step~an empty file "a" with mode #{0o644}~'),
    fails: 'Give a mode as a string',
  },
  'a RegExp for text': {
    steps: code('await files.step~the output should not contain #{/a/}~'),
    fails: 'Use a step with "match"',
  },
  'an undefined value, not awaited': {
    steps: code('files.step~there is a file #{undefined}~'),
    fails: 'Value 1 of this step must be a string, a number or a RegExp, not undefined.',
  },
  'a missing doc string': {
    steps: code(`await files.step('there is a file "a" with content:')`),
    fails: 'needs a doc string',
  },
  'a table of objects': {
    steps: code(`await files.step~the following files should exist: #{[{ name: 'a' }]}~`),
    fails: 'a list of lists',
  },
}

describeCases('files.step', {
  options: `vocabularies: [], variables: { APP: 'shop' }`,
  support: `
    Given('eine Datei {string} mit:', (name, text) => files.step\`there is a file \${name} with content: \${text}\`)
    Then('hat {string} die Zeilen:', (name, table) => files.step\`there should be a file \${name} with rows: \${table}\`)
    ${bodies.map((body, index) => `When('my code ${index}', { timeout: 60_000 }, async () => { ${body} })`).join('\n')}`,
  cases,
})

it('works in hooks, is undone, and attaches what the step attaches', async () => {
  const host = Host.with(
    '{}',
    `Before(() => void files.step\`there is a file "kept.txt" with content "seed"\`)
    After(() => files.step\`there is a file "after.txt"\`)
    const long = (word) => Array.from({ length: 500 }, (_, line) => '- ' + word + line).join('\\n')
    Given('many files', () => files.step\`there are these files: \${long('a')}\`)
    Then('they are others', () => files.step\`there should be only these files: \${long('b')}\`)`,
    { 'kept.txt': 'mine' },
  )
  const { scenarios } = await host.play(`
    Scenario: seeded
      Then there should be a file "kept.txt" with content "seed"
      And there should be no file "after.txt"
    Scenario: attached
      Given the working directory is temporary
      And many files
      Then they are others`)
  expect(scenarios.map(({ status }) => status)).to.deep.equal(['PASSED', 'FAILED'])
  expect(scenarios[1].attachments.join('')).to.include('- a499')
  expect(readFileSync(host.path('kept.txt'), 'utf8')).to.equal('mine')
})

it('defines no step with vocabularies: []', async () => {
  const host = Host.with('{ vocabularies: [] }', `Given('there is a file {string}', (name) => {})`)
  assertPassed(await host.play('Given there is a file "a"'))
})
