import { OPERATIONS, traitsOf } from '../../src/fs/file-system.js'
import { fromSync } from '../../src/fs/from-sync.js'
import { basePath, cacheOnRead, copyOnWrite, filtered, memoryFs, osFs, readOnly } from '../../src/index.js'
import { AbsolutePath, type FileSystem } from '../../src/index.js'
import { scratch } from '../harness/scratch.js'

export const posix = (text: string) => AbsolutePath.parse(text, 'posix')
export const scratchFs = () => basePath(osFs(), scratch())

/** As a server is: without `sync`. */
export const remote = (fs: FileSystem): FileSystem => ({ ...fs, sync: undefined, concurrency: 8 })

/** Every call goes through `sync`. */
export const throughSync = (fs: FileSystem) => fromSync(traitsOf(fs), fs.sync!)

/** Calls `before` ahead of each operation, with its name and arguments, and runs it with those returned. */
export function intercepted(
  fs: FileSystem,
  before: (name: string, args: unknown[]) => unknown[],
): FileSystem {
  const sync = fs.sync as unknown as Record<string, (...args: unknown[]) => unknown>
  const calls = OPERATIONS.map((name) => [name, (...args: unknown[]) => sync[name](...before(name, args))])
  return fromSync(traitsOf(fs), Object.fromEntries(calls) as never)
}

/** Memory with the paths of drive C, which finds a name in any letter case. */
export function windowsFs(): FileSystem {
  const memory = memoryFs()
  const sync = memory.sync!
  const down = (path: AbsolutePath) =>
    path.names.reduce((at, name) => {
      const names = sync.stat(at)?.kind === 'directory' ? sync.list(at).map((entry) => entry.name) : []
      return at.child(names.find((listed) => listed.toLowerCase() === name.toLowerCase()) ?? name)
    }, posix('/'))
  const up = (text: string) => text.replace(/^\//, 'C:/').replaceAll('/', '\\')
  const inner = intercepted(memory, (_, args) =>
    args.map((arg) => {
      if (typeof arg === 'string') return arg.replace(/^C:/i, '').replaceAll('\\', '/')
      return arg instanceof AbsolutePath ? down(arg) : arg
    }),
  ).sync!
  return fromSync(
    { name: 'windows', flavor: 'win32', looseNames: true, volatile: true },
    {
      ...inner,
      rename: (from, to) =>
        from.equals(to) ? sync.rename(down(from), down(to).withName(to.name)) : inner.rename(from, to),
      readLink: (path) => up(inner.readLink(path)),
      realpath: (path) => AbsolutePath.parse(up(inner.realpath(path).toString()), 'win32'),
    },
  )
}

/** Layers that show what is beneath at the same paths, and take writes. */
export const STACKS: Record<string, (fs: FileSystem) => FileSystem> = {
  basePath: (fs) => basePath(fs, '/'),
  filtered: (fs) => filtered(fs, /./g),
  copyOnWrite: (fs) => copyOnWrite(fs, memoryFs()),
  'copyOnWrite with its overlay on the disk': (fs) => copyOnWrite(fs, scratchFs()),
  'copyOnWrite twice': (fs) => copyOnWrite(copyOnWrite(readOnly(fs), memoryFs()), memoryFs()),
  cacheOnRead: (fs) => cacheOnRead(fs, memoryFs(), { ttl: 0 }),
  'all five': (fs) =>
    basePath(filtered(cacheOnRead(copyOnWrite(readOnly(fs), memoryFs()), memoryFs()), /./y), '/'),
  'all five, the other way up': (fs) =>
    copyOnWrite(readOnly(cacheOnRead(filtered(basePath(fs, '/'), /./), memoryFs())), memoryFs()),
}
