import realFs from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { copyOnWrite, FsManager, memoryFs, osFs, type FileSystem } from '../../src/index.js'
import { scratch } from '../harness/scratch.js'

export type NodeFs = typeof realFs
export type Form = 'sync' | 'callback' | 'promise'
/** Makes a call by name in one of the three forms. */
export type Caller = (name: string, ...args: unknown[]) => Promise<any> // oxlint-disable-line typescript/no-explicit-any

export interface Subject {
  readonly fs: NodeFs
  /** A directory that holds the fixture, three levels inside one that the test made. */
  readonly root: string
}

/** Memory as a server would offer it: no synchronous calls, and each answer in a later turn. */
export function remoteFs(inner = memoryFs()): FileSystem {
  const later = Object.entries(inner)
    .filter(([, member]) => typeof member === 'function')
    .map(([name, call]) => [name, (...args) => new Promise(setImmediate).then(() => call(...args))])
  return { ...inner, ...Object.fromEntries(later), name: 'the server', sync: undefined }
}

export function nodeFsOver(fs: FileSystem): NodeFs {
  return new FsManager({ defaultFs: fs }).nodeFs()
}

function furnished(fs: NodeFs, base: string): Subject {
  const root = join(base, 'x/y/root')
  fs.mkdirSync(join(root, 'dir/sub'), { recursive: true })
  fs.mkdirSync(join(root, 'empty'))
  for (const name of ['file', 'dir/inner', 'dir/sub/deep'])
    fs.writeFileSync(join(root, name), `text of ${name}\n`)
  const links = { 'to-file': 'file', 'to-sub': 'dir/sub', dangling: 'nowhere', loop: 'loop' }
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(root, name))
  return { fs, root }
}

export const reference = (): Subject => furnished(realFs, scratch())

let neverWritten: Subject | undefined

export const SUBJECTS: Record<string, () => Subject> = {
  memory: () => furnished(nodeFsOver(memoryFs()), '/base'),
  disk: () => ({ ...reference(), fs: nodeFsOver(osFs()) }),
  copyOnWrite: () => ({ ...(neverWritten ??= reference()), fs: nodeFsOver(copyOnWrite(osFs(), memoryFs())) }),
  server: () => {
    const inner = memoryFs()
    return { ...furnished(nodeFsOver(inner), '/base'), fs: nodeFsOver(remoteFs(inner)) }
  },
}

export function callerOf(fs: NodeFs, form: Form): Caller {
  return async (name, ...args) => {
    if (form === 'sync')
      return name === 'realpath' ? fs.realpathSync.native(...(args as [string])) : fs[`${name}Sync`](...args)
    if (form === 'promise' && name in fs.promises && typeof args[0] !== 'number')
      return fs.promises[name](...args)
    return promisify(name === 'realpath' ? fs.realpath.native : fs[name])(...args)
  }
}

/** A result without what differs from one filesystem to the next: the root, inodes, sizes of directories. */
export function plain(value, root: string): unknown {
  if (typeof value === 'string') return value.replaceAll(root, '$ROOT')
  if (typeof value !== 'object' || value === null) return value
  if (Buffer.isBuffer(value)) return { bytes: plain(value.toString('latin1'), root) }
  if (Array.isArray(value)) return value.map((item) => plain(item, root))
  if ('isFile' in value) {
    const kind = ['isFile', 'isDirectory', 'isSymbolicLink'].filter((name) => value[name]()).join()
    if ('name' in value)
      return { kind, name: plain(value.name, root), parentPath: plain(value.parentPath, root) }
    return { kind, mode: value.mode, size: value.isFile() && value.size }
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, root)]))
}

export function outcome(pending: Promise<unknown>, root: string): Promise<unknown> {
  return pending.then(
    (value) => plain(value, root),
    (error) => ({ failed: error.code ?? error.stack }),
  )
}

/** Everything beneath the root: kinds, modes, bytes and link targets. */
export async function snapshot({ fs, root }: Subject, directory = root): Promise<object> {
  const entries = {}
  for (const name of await fs.promises.readdir(directory)) {
    const path = join(directory, name)
    const stats = await fs.promises.lstat(path)
    const read = () => (stats.isSymbolicLink() ? fs.promises.readlink(path) : fs.promises.readFile(path))
    const held = stats.isDirectory() ? await snapshot({ fs, root }, path) : await outcome(read(), root)
    entries[name] = { mode: stats.mode.toString(8), held }
  }
  return entries
}
