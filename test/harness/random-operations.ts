import fc from 'fast-check'
import type { FileSystem, AbsolutePath } from '../../src/index.js'

const name = fc.constantFrom('a', 'b', 'c')
export const relativePath = fc
  .array(name, { minLength: 1, maxLength: 3, size: 'xsmall' })
  .map((names) => names.join('/'))
// Link targets never hold "..", so no operation can leave the scratch directory.
const target = relativePath
const mode = fc.constantFrom(0o755, 0o644, 0o700, 0o555, 0o444, 0o300, 0o000)

const KINDS = [
  'write',
  'write',
  'append',
  'mkdir',
  'mkdir',
  'mkdir',
  'rmdir',
  'unlink',
  'rename',
  'symlink',
  'link',
  'chmod',
] as const
const READS = ['stat', 'lstat', 'list', 'readFile', 'readLink', 'realpath'] as const

export const operation = fc.record({
  kind: fc.constantFrom(...KINDS, ...READS),
  path: relativePath,
  other: target,
  text: fc.constantFrom('', 'x', 'longer'),
  mode,
})

type Operation = typeof operation extends fc.Arbitrary<infer Value> ? Value : never

/** What an operation gives, or its error code, in a form that compares across filesystems. */
export async function perform(
  fs: FileSystem,
  root: AbsolutePath,
  { kind, path, other, text, mode }: Operation,
): Promise<unknown> {
  const at = root.join(path)
  const brief = (stats) => stats && [stats.kind, stats.mode, stats.kind === 'directory' || stats.size]
  const actions = {
    write: () => fs.writeFile(at, Buffer.from(text)),
    append: () => fs.appendFile(at, Buffer.from(text)),
    mkdir: () => fs.mkdir(at),
    rmdir: () => fs.rmdir(at),
    unlink: () => fs.unlink(at),
    rename: () => fs.rename(at, root.join(other)),
    symlink: () => fs.symlink(other, at),
    link: () => fs.link(at, root.join(other)),
    chmod: () => fs.chmod(at, mode),
    stat: async () => brief(await fs.stat(at)),
    lstat: async () => brief(await fs.lstat(at)),
    list: async () => (await fs.list(at)).map((entry) => `${entry.name} ${entry.kind}`).toSorted(),
    readFile: async () => Buffer.from(await fs.readFile(at)).toString(),
    readLink: () => fs.readLink(at),
    realpath: async () => String((await fs.realpath(at)).relativeTo(root)),
  }
  return actions[kind]().catch((error) => error.code ?? error.message)
}
