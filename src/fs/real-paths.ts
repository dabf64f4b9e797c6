import type { AbsolutePath } from '../path/absolute-path.js'
import { ignoring } from '../support/errors.js'
import type { FileStats, FileSystem, Location } from './file-system.js'
import { placeOf, type Place, type View } from './follow-path.js'
import { runAsync, tasksOf, unless } from './task.js'

interface Assumed extends Place<Assumed> {}

const DIRECTORY: FileStats = { kind: 'directory', size: 0 }

/** Where a write to `path` would land, through dangling symlinks too. It need not exist. */
export async function realTarget(fs: FileSystem, path: AbsolutePath): Promise<AbsolutePath> {
  const real = await fs.realpath(path).catch(ignoring('ENOENT', 'ENOTDIR'))
  if (real || path.name === '') return real ?? path
  const entry = (await realTarget(fs, path.parent)).child(path.name)
  if ((await fs.lstat(entry))?.kind !== 'symlink') return entry
  return (await runAsync(placeOf(asIfNothingWereMissing(fs), 'realpath', entry, true))).path
}

/** Takes every name but a symlink's for a directory, so that a lookup goes on past what is missing. */
function asIfNothingWereMissing(fs: FileSystem): View<Assumed> {
  const tasks = tasksOf(fs)
  return {
    root: (path) => ({ path, parent: undefined, stats: DIRECTORY }),
    *child(parent, name) {
      const path = parent.path.child(name)
      const stats = yield* tasks.lstat(path)
      if (stats?.kind === 'symlink') return { path, parent, stats }
      // `realpath` gives the stored letter case, where the filesystem ignores case.
      const spelt = stats && (yield* unless(['ENOENT', 'ENOTDIR'], tasks.realpath(path)))
      return { path: spelt ?? path, parent, stats: DIRECTORY }
    },
    target: (link) => tasks.readLink(link.path),
  }
}

/** Where an entry is kept, beneath every layer and through every link above it. */
export async function storageOf({ fs, path }: Location): Promise<Location> {
  if (path.name === '') return storageOfTarget({ fs, path })
  const directory = await storageOfTarget({ fs, path: path.parent })
  return { fs: directory.fs, path: directory.path.child(path.name) }
}

/** As `storageOf`, for what the path leads to if it is a link. */
export async function storageOfTarget({ fs, path }: Location): Promise<Location> {
  const real = await realTarget(fs, path)
  return fs.locate ? storageOfTarget(fs.locate(real)) : { fs, path: real }
}

/** Whether `inner` is `outer` or lies beneath it. Both are results of `storageOf`. */
export function holds(outer: Location, inner: Location): boolean {
  return outer.fs === inner.fs && outer.path.contains(inner.path)
}
