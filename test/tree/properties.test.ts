import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { expectEqual } from '../../src/check/equal.js'
import { Snapshot } from '../../src/check/remembered-state.js'
import { Target } from '../../src/check/target.js'
import { expectTree } from '../../src/check/tree.js'
import { AbsolutePath, memoryFs, type FsPath } from '../../src/index.js'
import { Mismatch } from '../../src/report/mismatch.js'
import { parseTree } from '../../src/tree/parse-tree.js'
import { assertPassed, Host } from '../harness/host.js'

const AWKWARD = [
  ' ',
  '"',
  '"""',
  '```',
  '\\',
  "'",
  ` 'perm:"0"'`,
  ': ',
  ' #',
  '- ',
  '<regexp:',
  '/>',
  '$CWD',
  '$',
  '\n',
  '\r',
  '\t',
  '\x1b',
  'e\u0301',
  '\u2028',
  '*',
  '@',
  '[',
  '{',
  '!',
  '&',
  '|',
  '~',
  'null',
  '__proto__',
  'c:\\',
  '.',
  'a',
  '1.10',
  '😀',
]
const awkward = fc
  .array(
    fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom(...AWKWARD) },
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    { maxLength: 4 },
  )
  .map((parts) => parts.join(''))
const notNul = (text: string) => text.replaceAll('\0', '')

type Entry = { name: string } & ({ content: string } | { target: string } | { entries: Entry[] })

function trees(name: fc.Arbitrary<string>, text: fc.Arbitrary<string>) {
  const level = (depth: number): fc.Arbitrary<Entry[]> => {
    const leaves = [
      fc.record({ name, content: text }),
      fc.record({ name, target: text.map((it) => notNul(it) || 'x') }),
    ]
    const entry = fc.oneof<fc.Arbitrary<Entry>[]>(
      ...leaves,
      ...(depth > 0 ? [fc.record({ name, entries: level(depth - 1) })] : []),
    )
    return fc.uniqueArray(entry, { selector: (it) => it.name, minLength: depth === 2 ? 1 : 0, maxLength: 4 })
  }
  return level(2)
}

async function build(directory: FsPath, entries: Entry[]): Promise<void> {
  await directory.mkdir()
  for (const entry of entries) {
    const path = directory.join(entry.name)
    if ('entries' in entry) await build(path, entry.entries)
    else await ('content' in entry ? path.writeText(entry.content) : path.symlinkTo(entry.target))
  }
}

function yamlOf(entries: Entry[]): unknown[] {
  return entries.map((entry) => {
    if ('target' in entry) return `${entry.name} 'link:"${entry.target}"'`
    if ('content' in entry) return { [`${entry.name} 'perm:"0644"'`]: entry.content }
    return { [`${entry.name} 'perm:"0755"'`]: yamlOf(entry.entries) }
  })
}

const CHANGES = {
  remove: (path: FsPath) => path.remove(),
  rename: (path: FsPath) => path.moveTo(path.withName(path.name.toUpperCase())),
  add: (path: FsPath) => path.withName('.new').mkdir(),
  async replace(path: FsPath) {
    const { kind } = await path.lstat()
    await path.remove()
    await (kind === 'file'
      ? path.mkdir()
      : kind === 'directory'
        ? path.writeText('')
        : path.symlinkTo('other'))
  },
  edit: async (path: FsPath) =>
    (await path.lstat()).kind === 'file' ? path.appendText('\n') : path.remove(),
  chmod: async (path: FsPath) => ((await path.isSymlink()) ? path.remove() : path.chmod(0o711)),
}

it('any one change to a random tree is reported, by the tree, by equality and by what was remembered', () =>
  fc.assert(
    fc.asyncProperty(
      trees(fc.constantFrom('a', 'b.txt', '__proto__', '.c', 'é'), fc.constantFrom('', 'x', 'y')),
      fc.constantFrom(...Object.keys(CHANGES)),
      fc.nat(),
      async (entries, change, pick) => {
        const [actual, copy] = ['actual', 'copy'].map(
          (label) => new Target(memoryFs(), AbsolutePath.parse('/d', 'posix'), label),
        )
        for (const directory of [actual, copy]) await build(directory, entries)
        const tree = parseTree(JSON.stringify(yamlOf(entries)))
        const checks = [
          () => expectTree(actual, tree, { exact: true }),
          () => expectEqual(actual, copy, 'directory'),
        ]
        for (const check of checks) await check()
        const snapshot = await Snapshot.of(actual)
        expect(await snapshot.changes()).to.deep.equal([])

        const paths: FsPath[] = []
        for await (const path of actual.walk()) paths.push(path)
        const victim = paths[pick % paths.length]
        await CHANGES[change](victim)

        const place = String((change === 'add' ? victim.withName('.new') : victim).relativeTo(actual))
        expect((await snapshot.changes()).map(({ relative }) => relative)).to.include(place)
        for (const check of change === 'chmod' ? checks.slice(0, 1) : checks) {
          const error = await check().catch((caught) => caught)
          expect(error).to.be.instanceOf(Mismatch)
          expect(error.message.split('The actual tree')[0]).to.include(` ${place}`)
        }
      },
    ),
    { seed: 3, numRuns: 200 },
  ))

it('the tree that a failure prints passes when it is pasted into the feature, whatever the names', async () => {
  const name = awkward
    .map((text) => notNul(text).replaceAll('/', ''))
    .filter((text) => !['', '.', '..'].includes(text))
  const samples = fc.sample(trees(name, awkward), { seed: 4, numRuns: Number(process.env.RUNS ?? 150) })
  const code = `
    const samples = JSON.parse(fs.readFileSync('samples.json', 'utf8'))
    async function build(directory, entries) {
      await directory.mkdir()
      for (const { name, entries: inner, content, target } of entries) {
        const path = directory.join(name)
        await (inner ? build(path, inner) : target ? path.symlinkTo(target) : path.writeText(content))
      }
    }
    Given('sample {int}', (index) => build(files.path('.'), samples[index]))`
  const host = Host.with(`{ defaultFs: 'mem', tempDir: true }`, code, {
    'samples.json': JSON.stringify(samples),
  })
  const feature = (treeOf: (index: number) => string) =>
    samples
      .map(
        (_, index) =>
          `Scenario: ${index}\nGiven sample ${index}\nThen there should be only these files:\n"""\n${treeOf(index)}\n"""`,
      )
      .join('\n')

  // The pattern asks for content, so the printed tree has that of every file at the top.
  const { scenarios } = await host.play(feature(() => '- "<regexp:(?s).+/>": never\n- absent'))
  const printed = scenarios.map(
    ({ message, attachments }) => attachments[0] ?? /The actual tree:\n\n([^]*)\n {4}at /.exec(message)![1],
  )
  assertPassed(await host.play(feature((index) => printed[index])))
})
