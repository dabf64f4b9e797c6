import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { minimatch } from 'minimatch'
import { expectMatchCount } from '../../src/check/matching-files.js'
import { Target } from '../../src/check/target.js'
import { AbsolutePath, memoryFs } from '../../src/index.js'
import { Mismatch } from '../../src/report/mismatch.js'
import { InputError } from '../../src/support/errors.js'
import { scratch } from '../harness/scratch.js'

const RUNS = Number(process.env.RUNS ?? 1500)

const NAMES = [
  'a',
  'b',
  'ab',
  '.a',
  'a.js',
  'b.js',
  '7',
  '[a]',
  '[...b]',
  '{a,b}',
  'a b',
  '(a)',
  '!a',
  'é',
  '-',
]
const PIECES = [
  '*',
  '**',
  '?',
  '.js',
  '[ab]',
  '[!a]',
  '[^b]',
  '[a-c]',
  '[]a]',
  '[a-]',
  '[[:alpha:]]',
  '{1..9}',
]
const ODD_PIECES = [
  '\\a',
  '\\[',
  '[',
  ']',
  '{',
  '}',
  ',',
  '!',
  '|',
  ' ',
  '@(a|b)',
  '?(a)',
  '*(b)',
  '+(a)',
  '!(a)',
]

const joined = (part: fc.Arbitrary<string>, separator: string, maxLength: number) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator))
const piece = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...NAMES) },
  { weight: 8, arbitrary: fc.constantFrom(...PIECES) },
  { weight: 1, arbitrary: fc.constantFrom(...ODD_PIECES) },
)
const plainGlob = fc
  .tuple(
    fc.constantFrom('', '', '', '/', '**/'),
    fc.oneof(piece, joined(piece, '', 2), joined(fc.oneof(piece, joined(piece, '', 2)), '/', 3)),
    fc.constantFrom('', '', '', '/', '/**'),
  )
  .map((parts) => parts.join(''))
const anyGlob = fc.oneof(
  plainGlob,
  plainGlob,
  fc.tuple(plainGlob, plainGlob).map(([a, b]) => `{${a},${b}}`),
)
const tree = fc
  .uniqueArray(joined(fc.constantFrom(...NAMES), '/', 3), { minLength: 1, maxLength: 5 })
  .map((paths) => paths.filter((path) => !paths.some((other) => other.startsWith(`${path}/`))))

interface Sample {
  readonly glob: string
  readonly files: string[]
}

/** The samples in which git ignores a file. Each has a directory with its glob as .gitignore, so one call does all. */
function matchedByGit(samples: readonly Sample[]): Set<number> {
  const root = scratch()
  const env = { PATH: process.env.PATH, HOME: root, GIT_CONFIG_NOSYSTEM: '1' }
  expect(spawnSync('git', ['init', '-q'], { cwd: root, env }).status).to.equal(0)
  for (const [index, { glob }] of samples.entries()) {
    mkdirSync(join(root, String(index)))
    // Against its manual, git lets `a**/b` match `ab`.
    if (/^[^*?[\\]*[^*?[\\/]\*{2,}\//.test(glob)) continue
    writeFileSync(join(root, String(index), '.gitignore'), `${glob}\n`)
  }
  // To git, `?` is a byte and not a character.
  const input = samples
    .flatMap(({ files }, index) =>
      files.filter((file) => !file.includes('é')).map((file) => `${index}/${file}\0`),
    )
    .join('')
  const command = ['-c', 'core.ignoreCase=false', 'check-ignore', '--stdin', '-z']
  const { status, stdout } = spawnSync('git', command, { cwd: root, env, input, encoding: 'utf8' })
  expect(status).to.equal(0)
  return new Set(
    stdout
      .split('\0')
      .filter(Boolean)
      .map((path) => Number.parseInt(path)),
  )
}

async function verdictOn({ glob, files }: Sample): Promise<'passed' | 'failed' | 'refused'> {
  const directory = new Target(memoryFs(), AbsolutePath.parse('/d', 'posix'), 'd')
  for (const file of files) await directory.join(file).writeText('')
  try {
    await expectMatchCount([{ directory, glob }], glob, 0)
    return 'passed'
  } catch (error) {
    if (error instanceof Mismatch) return 'failed'
    if (error instanceof InputError) return 'refused'
    throw error
  }
}

it('"no files matching" never passes where git or minimatch finds a match', async () => {
  const samples = fc.sample(fc.record({ glob: anyGlob, files: tree }), { seed: 11, numRuns: RUNS })
  const byGit = matchedByGit(samples)
  const tally = { passed: 0, failed: 0, refused: 0 }
  const missed: Sample[] = []
  for (const [index, sample] of samples.entries()) {
    const verdict = await verdictOn(sample)
    tally[verdict]++
    const isMatch = (file: string) => minimatch(file, sample.glob, { dot: true, matchBase: true })
    if (verdict === 'passed' && (byGit.has(index) || sample.files.some(isMatch))) missed.push(sample)
  }
  expect(missed.slice(0, 10).map((sample) => JSON.stringify(sample))).to.deep.equal([])
  // Refusing or failing everything would satisfy the rule too.
  expect(tally.passed, JSON.stringify(tally)).to.be.above(RUNS / 3)
  expect(tally.failed, JSON.stringify(tally)).to.be.above(RUNS / 10)
})
