import { it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

const HOME = 'Given I set the environment variable "HOME" to "$CWD/home"\nAnd there is a file "home/.rc"'
const LINES = String.raw`Given a file "f" with "a\nb"`
const WATCHER =
  "When I run `node -e \"fs.writeFileSync('out', ''); console.log('built'); setInterval(() => {}, 1000)\"` in background"

/** Steps that pass, and what their warning says, if they have one. */
const CASES: [steps: string, warning?: string][] = [
  [
    String.raw`${LINES}${'\n'}Then there should be a file "f" not containing "a\nb"`,
    String.raw`"<regexp:a\\nb/>"`,
  ],
  [String.raw`${LINES}${'\n'}Then there should be a file "f" not containing "<regexp:a\\nb/>"`],
  [String.raw`${LINES}${'\n'}Then there should be a file "f" not containing "b\na"`],
  [`${HOME}\nAnd there is a directory "~"\nThen there should be no file "~/.rc"`, '"./~/.rc"'],
  [`${HOME}\nAnd there is a directory "~"\nThen there should be no file "./~/.rc"`],
  [`${HOME}\nThen there should be no directory "~"`],
  [`${HOME}\nThen the file "~/.rc" should not exist`, 'as written, write: ".rc"'],
  ['Then there should be no file "${OUT_DRI}/a"', '${OUT_DRI} is no variable'],
  ['Then there should be no file "${name}.txt"'],
  [
    `Given a file "f" with "db: {port: '80'}"\nThen there should be a file "f" with YAML not containing:\n"""\nport: 80\n"""`,
    'like it at $.db.port',
  ],
  [
    `Given a file "f" with "db: {port: 81}"\nThen there should be a file "f" with YAML not containing:\n"""\nport: 80\n"""`,
  ],
  [
    String.raw`When I run ${'`'}node -p '"\x1b]0;secret\x07"'${'`\n'}Then the output should not contain "secret"`,
    'in a terminal sequence',
  ],
  [
    String.raw`When I run ${'`'}node -p '"\x1b[ERROR"'${'`\n'}Then the output should not contain "ERROR"`,
    'in a terminal sequence',
  ],
  ['Given there is a file "pages/i.tsx"\nThen there should be no file "pages/[id].tsx"', 'as a glob'],
  [`${WATCHER}\nThen there should be no file "map"`, 'no step has waited for it'],
  [`${WATCHER}\nThen within 1 second there should be no files matching "map"`, 'no step has waited for it'],
  [
    `${WATCHER}\nThen there should be a directory "."\nAnd there should be no file "map"`,
    'no step has waited',
  ],
  [`${WATCHER}\nAnd I wait for output to contain "built"\nThen there should be no file "map"`],
  [`${WATCHER}\nThen within 10 seconds there should be a file "out"\nAnd there should be no file "map"`],
  [`${WATCHER}\nAnd I stop the command\nThen there should be no file "map"`],
  ['When I run `true && false`\nThen it should pass\nAnd it should pass', 'No shell was involved, so "&&"'],
  ["When I run `true '&&' false`\nThen it should pass"],
  ['When I run `echo a >out`\nThen there should be no file "out"', 'so ">" was plain text'],
  ['When I run `true a; false`\nThen it should pass', 'so ";" was plain text'],
  ['When I run `true 2>&1`\nThen it should pass', 'so ">&" was plain text'],
  [`When I run \`true a\\; --x="a|b" 'c>d'\`\nThen it should pass`],
  [`${WATCHER}\nThen there should be 0 files matching "*.map"`, 'no step has waited for it'],
  [
    `Given there is a directory "src"\nAnd I remember the files in "src"\n${WATCHER}\nThen no files should have changed`,
    'no step has waited for it',
  ],
  [
    `Given there is a file "lock"
    When I run \`node -e "setTimeout(() => fs.rmSync('lock'), 1500); setInterval(() => {}, 1000)"\` in background
    Then within 20 seconds there should be no file "lock"
    And there should be no file "map"`,
  ],
  ['Then there should be no file "$CWD/../other"', 'Another scenario or run'],
  ['Then there should be no file "a/../../other"', 'Another scenario or run'],
  ['Then there should be no file "a..b"\nAnd there should be a directory "$TEST_DIR/features/.."'],
  ['When I run `touch ../shared`\nThen there should be a file "../shared"', 'Another scenario or run'],
  [
    'Given there is a directory "a"\nAnd the working directory is "a"\nThen there should be a directory "../a"',
  ],
  ['Given the working directory is "$TEST_DIR/features"\nThen there should be a directory "../features"'],
]

it('a check that passes warns only where its evidence is doubtful', async () => {
  const host = Host.with(`{ tempDir: true, vocabularies: ['native', 'aruba', 'interactive'] }`)
  const { scenarios, output } = await host.play(
    CASES.map(([steps], at) => `Scenario: ${at}\n${steps}`).join('\n'),
  )
  for (const [at, [steps, warning]] of CASES.entries()) {
    const { status, message, attachments } = scenarios.find(({ name }) => name === String(at))!
    expect(status, `${steps}\n${message}`).to.equal('PASSED')
    expect(attachments, steps).to.have.length(warning ? 1 : 0)
    if (warning) for (const said of [attachments[0], output]) expect(said, steps).to.contain(warning)
  }
})
