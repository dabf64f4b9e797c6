import { readdirSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const NUMBERS = Array.from({ length: 24 }, (_, index) => String(index))

// Every scenario uses the same names, and pauses so that those of other workers overlap it.
const FEATURE = `
  Scenario Outline: <n>
    Given there is a file "$TEST_DIR/shared/<n>.txt"
    And I remember the files
    And there is a file "same.txt" with content "<n>"
    And there is a file "same.txt" in "mem" fs with content "<n>"
    And there is a file "same.txt" in "lasting" fs with content "<n>"
    And there is a file "from-<n>" in "mem" fs
    And there is a file "from-<n>" in "lasting" fs
    When I pause
    And I run \`node -e "console.log('was', process.env.MARK)"\`
    And I set the environment variable "MARK" to "<n>"
    Then the output should contain exactly "was undefined"
    And there should be only these files:
      """
      same.txt: "<n>"
      """
    And only these files should have changed:
      | added | same.txt |
    And there should be only these files in "mem" fs:
      """
      - same.txt: "<n>"
      - from-<n>
      """
    And directory "/" in "lasting" fs should equal "/" in "mem" fs
    And there should be a file "$TEST_DIR/shared/<n>.txt"
    Examples:
      | n |
      ${NUMBERS.map((number) => `| ${number} |`).join('\n      ')}`

const RUNS = {
  'in parallel': [['--parallel', '3']],
  'in random order': [['--order', 'random:7']],
  'in shards that run at once, each in parallel and in random order': ['1/2', '2/2'].map((shard) => [
    '--shard',
    shard,
    '--parallel',
    '2',
    '--order',
    'random:7',
  ]),
}

describe('scenarios stay apart', () => {
  for (const [name, runs] of Object.entries(RUNS)) {
    it(name, async () => {
      const host = Host.with(
        `{ tempDir: true, vocabularies: ['native', 'commands'], filesystems: { lasting: lib.memoryFs() } }`,
        `When('I pause', () => new Promise((resolve) => setTimeout(resolve, 20)))`,
        { 'shared/kept.txt': '' },
      ).feature(FEATURE)
      const outcomes = await Promise.all(runs.map((args) => host.run({ args })))
      outcomes.forEach(assertPassed)
      expect(outcomes.flatMap(({ scenarios }) => scenarios.map((it) => it.name))).to.have.members(NUMBERS)
      expect(readdirSync(host.path('shared'))).to.deep.equal(['kept.txt'])
      expect(readdirSync(host.tmp)).to.deep.equal([])
    })
  }

  it('on a fresh layer over memory that lasts', async () => {
    const scenario = `
      Scenario: either one
        Then there should be no file "mark" in "view" fs
        Given there is a file "mark" in "view" fs`
    const host = Host.with(
      `{ filesystems: { view: () => lib.basePath(lasting, '/') } }`,
      'const lasting = lib.memoryFs()',
    )
    assertPassed(await host.play(scenario.repeat(2)))
  })
})
