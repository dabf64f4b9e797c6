import type { FileStats, READ_OPERATIONS } from '../../fs/file-system.js'
import { lookUp, placeOf } from '../../fs/follow-path.js'
import { fsError, notAFile } from '../../fs/fs-error.js'
import type { Task, Tasks } from '../../fs/task.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { Entry, Union } from './union.js'

export type Reads = Pick<Tasks, (typeof READ_OPERATIONS)[number]>
type Existing = Entry & { readonly stats: FileStats }

export function* existing(
  union: Union,
  operation: string,
  path: AbsolutePath,
  follow: boolean,
): Task<Existing> {
  const entry = yield* placeOf(union, operation, path, follow)
  if (!entry.stats) throw fsError('ENOENT', operation, path)
  return entry as Existing
}

export function readsOf(union: Union): Reads {
  function* describe(path: AbsolutePath, follow: boolean): Task<FileStats | undefined> {
    return (yield* lookUp(union, path, follow))?.stats
  }

  function* holderOfFile(path: AbsolutePath): Task<[Tasks, AbsolutePath]> {
    const entry = yield* existing(union, 'open', path, true)
    if (entry.stats.kind !== 'file') throw notAFile(entry.stats.kind, 'open', path)
    return union.holderOf(entry)
  }

  return {
    stat: (path) => describe(path, true),
    lstat: (path) => describe(path, false),
    *list(path) {
      const entry = yield* existing(union, 'scandir', path, true)
      if (entry.stats.kind !== 'directory') throw fsError('ENOTDIR', 'scandir', path)
      return yield* union.list(entry)
    },
    *readLink(path) {
      const entry = yield* existing(union, 'readlink', path, false)
      if (entry.stats.kind !== 'symlink') throw fsError('EINVAL', 'readlink', path)
      return yield* union.target(entry)
    },
    *realpath(path) {
      return (yield* existing(union, 'realpath', path, true)).path
    },
    *readFile(path) {
      const [fs, file] = yield* holderOfFile(path)
      return yield* fs.readFile(file)
    },
    *readInto(path, buffer, position) {
      const [fs, file] = yield* holderOfFile(path)
      return yield* fs.readInto(file, buffer, position)
    },
  }
}
