import { describe, it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import {
  basePath,
  copyOnWrite,
  filtered,
  memoryFs,
  type AbsolutePath,
  type FileSystem,
} from '../../src/index.js'
import { posix, remote, scratchFs, STACKS } from './stacks.js'

const SETTINGS = { seed: 5, numRuns: Number(process.env.RUNS ?? 60) }

type Action = readonly [name: string, ...args: unknown[]]

const name = fc.constantFrom('a', 'b', 'c')
const names = fc.oneof(fc.tuple(name), fc.tuple(name, name), fc.array(name, { minLength: 1, maxLength: 3 }))
const path = names.map((parts) => posix(`/${parts.join('/')}`))
const bytes = fc.constantFrom('', 'x', 'longer').map((text) => Buffer.from(text))
const call = (operation: string, ...args: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...args).map((values): Action => [operation, ...values])

function actions(prefixes: string[]) {
  const target = fc.tuple(fc.constantFrom(...prefixes), names).map(([to, parts]) => to + parts.join('/'))
  const action = fc.oneof(
    { weight: 3, arbitrary: call('mkdir', path) },
    { weight: 3, arbitrary: call('rename', path, path) },
    { weight: 2, arbitrary: call('writeFile', path, bytes, fc.record({ exclusive: fc.boolean() })) },
    { weight: 2, arbitrary: call('link', path, path) },
    call('appendFile', path, bytes),
    call('symlink', target, path),
    call('unlink', path),
    call('rmdir', path),
    call('chmod', path, fc.constantFrom(0o700, 0o755, 0o555)),
    ...['readFile', 'realpath'].map((operation) => call(operation, path)),
  )
  return fc.array(action, { maxLength: 40, size: 'max' })
}

async function outcome(fs: FileSystem, [operation, ...args]: Action): Promise<string> {
  const run = fs[operation as 'readFile'] as (...args: unknown[]) => Promise<Buffer | undefined>
  return run(...args).then(String, (error: NodeJS.ErrnoException) => error.code ?? error.stack!)
}

async function play(fs: FileSystem, script: Action[]): Promise<string[]> {
  const outcomes = []
  for (const action of script) outcomes.push(await outcome(fs, action))
  return outcomes
}

async function picture(fs: FileSystem, directory = posix('/')): Promise<string[]> {
  const lines: string[] = []
  for (const entry of await fs.list(directory)) {
    const at = directory.child(entry.name)
    const { kind, mode, size, nlink } = (await fs.lstat(at))!
    const facts = kind === 'directory' ? [] : [size, nlink, await outcome(fs, ['readFile', at])]
    lines.push([at, entry.kind, kind, mode, ...facts, await outcome(fs, ['readLink', at])].join(' '))
    if (kind === 'directory') lines.push(...(await picture(fs, at)))
  }
  return lines.toSorted()
}

/** After the same history beneath, the same calls on the layer and on plain memory end alike. */
async function holdsAgainstMemory(
  bottom: () => FileSystem,
  stack: (fs: FileSystem) => FileSystem,
  { prefixes = ['', '/', '../'], keepsBase = false } = {},
) {
  const property = fc.asyncProperty(actions(prefixes), actions(prefixes), async (history, script) => {
    const [plain, base] = [memoryFs(), bottom()]
    for (const fs of [plain, base]) await play(fs, history)
    const [before, layered] = [await picture(base), stack(base)]
    expect(await picture(layered)).to.deep.equal(before)
    expect(await play(layered, script)).to.deep.equal(await play(plain, script))
    const after = await picture(plain)
    expect(await picture(layered)).to.deep.equal(after)
    expect(await picture(base)).to.deep.equal(keepsBase ? before : after)
  })
  await fc.assert(property, SETTINGS)
}

describe('layers against a plain backend', () => {
  for (const [title, stack] of Object.entries(STACKS)) {
    // basePath refuses the ".." at the root that a real root puts up with.
    const prefixes = /basePath|five/.test(title) ? ['', '/'] : undefined
    const options = { prefixes, keepsBase: /copyOnWrite|five/.test(title) }
    it(title, () => holdsAgainstMemory(memoryFs, stack, options))
    it(`${title} over a server`, () => holdsAgainstMemory(() => remote(memoryFs()), stack, options))
  }

  it('copyOnWrite over the disk', () =>
    holdsAgainstMemory(scratchFs, STACKS['copyOnWrite'], { prefixes: ['', '/'], keepsBase: true }))

  it('copyOnWrite takes calls that overlap in the order given', () =>
    fc.assert(
      fc.asyncProperty(actions(['', '/']), actions(['', '/']), async (history, script) => {
        const [plain, base] = [memoryFs(), memoryFs()]
        for (const fs of [plain, base]) await play(fs, history)
        const layered = copyOnWrite(remote(base), memoryFs())
        const outcomes = await Promise.all(script.map((action) => outcome(layered, action)))
        expect(outcomes).to.deep.equal(await play(plain, script))
      }),
      SETTINGS,
    ))

  it('basePath neither reads nor changes anything outside', () => {
    const wild = actions(['', '/', '../', '../../', '/../'])
    const property = fc.asyncProperty(wild, wild, async (history, script) => {
      const fs = memoryFs()
      await fs.mkdir(posix('/c'))
      await fs.mkdir(posix('/b'))
      await fs.writeFile(posix('/a'), Buffer.from('outside'))
      const layered = basePath(fs, '/c')
      const outside = async () => (await picture(fs)).filter((line) => !line.startsWith('/c/'))
      const before = await outside()
      for (const [operation, target, at] of history) {
        if (operation === 'symlink')
          await outcome(fs, [operation, target, posix(`/c/${(at as AbsolutePath).name}`)])
      }
      const seen = [...(await play(layered, script)), ...(await picture(layered))]
      expect(seen.join()).not.to.include('outside')
      expect(await outside()).to.deep.equal(before)
    })
    return fc.assert(property, SETTINGS)
  })

  it('filtered neither shows, changes, makes nor loses a hidden file', () =>
    fc.assert(
      fc.asyncProperty(actions(['', '/', '../']), async (script) => {
        const fs = memoryFs()
        for (const directory of ['/a', '/b']) await fs.mkdir(posix(directory))
        for (const file of ['/c', '/a/c']) await fs.writeFile(posix(file), Buffer.from('hidden'))
        const layered = filtered(fs, /[ab]/g)
        const seen = [...(await play(layered, script)), ...(await picture(layered))]
        expect(seen.join()).not.to.include('hidden')
        const kept = (await picture(fs)).flatMap((line) => /\/c file (.*)/.exec(line)?.[1] ?? [])
        expect(kept).to.deep.equal(Array(2).fill(`file ${0o644} 6 1 hidden EINVAL`))
      }),
      SETTINGS,
    ))
})
