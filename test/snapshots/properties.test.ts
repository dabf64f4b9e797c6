import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { assertPassed, Host } from '../harness/host.js'

const RUNS = Number(process.env.RUNS ?? 80)
const PIECES = [
  'a',
  '7',
  'é',
  ' ',
  '\t',
  '\n',
  '\n',
  '$',
  '$CWD',
  '$$',
  '<regexp:',
  '/>',
  '.*',
  '\\',
  '\\n',
  '"',
  '```',
  '#',
  ': ',
  '|',
  '⟨cwd⟩',
  '⟨cwd⟩/',
  '⟨project⟩',
]
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''))
const samples = fc.sample(fc.tuple(text, text, fc.nat()), { numRuns: RUNS, seed: 15 })

// The first text is for a run before, whose lines an update may keep. A change puts a letter into the second.
const SUPPORT = `
  const samples = ${JSON.stringify(samples)}
  Given('sample {int}', (index) => {
    const [earlier, text, place] = samples[index]
    const real = (process.env.STAGE === 'earlier' ? earlier : text).replaceAll('⟨cwd⟩', files.cwd).replaceAll('⟨project⟩', files.testDir)
    const at = place % 2 ? real.length : real.lastIndexOf('\\n', place % (real.length + 1)) + 1
    fs.writeFileSync('f', process.env.STAGE === 'changed' ? real.slice(0, at) + 'Z' + real.slice(at) : real)
    fs.writeFileSync('f.json', JSON.stringify({ text: fs.readFileSync('f', 'utf8') }))
  })`

const EMPTY = '\n"""\n"""'
const CHECKS = {
  'a snapshot': ['1', (index: number) => `file "f" should match snapshot "${index}"`],
  'content matches': ['inline', () => `there should be a file "f" with content matches:${EMPTY}`],
  JSON: ['inline', () => `there should be a file "f.json" with JSON:${EMPTY}`],
  YAML: ['inline', () => `there should be a file "f.json" with YAML:${EMPTY}`],
} as const

for (const [name, [mode, check]] of Object.entries(CHECKS)) {
  it(`after an update of ${name} the next run passes, and any change fails`, async () => {
    const host = Host.with(`{ preset: 'cli' }`, SUPPORT).feature(
      samples.map((_, index) => `Scenario: ${index}\nGiven sample ${index}\nThen ${check(index)}`).join('\n'),
    )
    assertPassed(await host.run({ env: { CUCUMBER_FS_UPDATE: mode, STAGE: 'earlier' } }))
    assertPassed(await host.run({ env: { CUCUMBER_FS_UPDATE: mode } }))
    assertPassed(await host.run())
    const { scenarios } = await host.run({ env: { STAGE: 'changed' } })
    expect(scenarios).to.have.length(RUNS)
    expect(
      scenarios.filter(({ status }) => status !== 'FAILED').map((passed) => samples[Number(passed.name)]),
    ).to.deep.equal([])
  })
}
