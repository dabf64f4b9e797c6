import { treeText } from './project.js'

const KIB = 'x'.repeat(1024)

const SEVEN_STEPS = `
  Given there is a directory "out"
  And there is a file "src/a.txt" with content:
    """
    hello world
    """
  And there is a file "src/empty.txt"
  When I copy "src/a.txt" to "out/a.txt"
  Then there should be a file "out/a.txt" containing "world"
  And there should be a file "src/empty.txt"
  And there should be no file "out/b.txt"
`

export const wholeRun = (scale) => `Scenario: seven steps${SEVEN_STEPS}`.repeat(1000 * scale)

/** Two equal directories of 10,000 × `scale` files, which the works below read. */
export function writeFixtures(project, scale) {
  for (const side of ['a', 'b']) project.writeTree(`${side}${scale}`, 10_000 * scale, KIB)
}

const sides = (scale) => `"$TEST_DIR/a${scale}" and "$TEST_DIR/b${scale}"`

const BUILDERS = [
  ['a loop of sync writes', 1.25, `a bare loop writes 10000 files of "${KIB}"`],
  ['fixturify', 1, `fixturify writes 10000 files of "${KIB}"`],
]

/** Each is one step of ours, and the steps that it is measured beside, with the ratio that it should stay under. */
export const STEP_WORKS = {
  'Exact tree of 10,000 files': {
    ours: (scale) =>
      `there should be only these files in "$TEST_DIR/a${scale}":\n${treeText(10_000 * scale)}`,
    beside: [
      ['js-yaml parse and a walk', 2.5, `a bare parse and walk of "$TEST_DIR/a1":\n${treeText(10_000)}`],
      ['dir-compare by name', 0.25, `dir-compare by name of ${sides(1)}`],
    ],
  },
  'Two equal directories of 10,000 × 1 KiB': {
    ours: (scale) => `directory "$TEST_DIR/a${scale}" should equal "$TEST_DIR/b${scale}"`,
    beside: [
      ['diff -r', 1.25, `diff -r of ${sides(1)}`],
      ['dir-compare by content', 0.5, `dir-compare by content of ${sides(1)}`],
    ],
  },
  'Building 10,000 × 1 KiB, the content given once': {
    ours: (scale) =>
      `there are these files:\n${treeText(10_000 * scale, { suffix: ': *kib' }).replace('*kib', `&kib ${KIB}`)}`,
    beside: BUILDERS,
  },
  'Building 10,000 × 1 KiB from 10 MB of YAML': {
    ours: () => `there are these files:\n${treeText(10_000, { suffix: `: ${KIB}` })}`,
    beside: BUILDERS,
    // Cucumber's own reading of a feature file is quadratic, and takes a minute for 50 MB.
    scales: false,
  },
}

export const failingTree = (scale) =>
  `there should be only these files in "$TEST_DIR/a${scale}":\n${treeText(10_000 * scale, { suffix: '.wrong' })}`

export const GIB_WORKS = {
  Comparing: 'file "$TEST_DIR/big" should equal "$TEST_DIR/big-too"',
  Hashing: 'file "$TEST_DIR/big" md5 should be "cd573cfaace07e7949bc0c46028904ff"',
  Copying: 'I copy "$TEST_DIR/big" to "copy"',
}

export function commandRun() {
  const scenario = `Scenario: copy
    Given there is a file "a.txt" with content "text"
    When I run \`cp a.txt b.txt\`
    Then the exit status should be 0
    And there should be a file "b.txt" containing "text"
`
  return scenario.repeat(500)
}
