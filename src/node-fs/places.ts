import type { PathLike } from 'node:fs'
import type { FileStats } from '../fs/file-system.js'
import type { Task } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { textOf } from './arguments.js'
import type { Context } from './call.js'
import { blaming, refusal } from './errors.js'

/** Where a caller's path leads. */
export interface Place {
  readonly path: AbsolutePath
  /** A final `/`, `.` or `..`, which requires a directory and is lost when the path is normalised. */
  readonly ending: '/' | '.' | '..' | undefined
}

/** Follows a path as the kernel does: `..` leaves the directory that was reached, which must be there. */
export function* locate(context: Context, text: string): Task<Place> {
  if (text === '') throw refusal('ENOENT')
  const { cwd, fs, io } = context
  if (fs.flavor === 'win32') return { path: cwd.resolve(text), ending: /[\\/]$/.test(text) ? '/' : undefined }
  let path = text.startsWith('/') ? cwd.root : cwd
  const names = text.split('/').filter((name) => name !== '')
  for (const [index, name] of names.entries()) {
    if (name !== '.' && name !== '..') path = path.child(name)
    else if (name === '..' || index === names.length - 1) {
      yield* existing(context, { path, ending: '/' })
      path = yield* io.realpath(path)
      if (name === '..') path = path.parent
    }
  }
  const last = names.at(-1)
  return { path, ending: last === '.' || last === '..' ? last : text.endsWith('/') ? '/' : undefined }
}

/** What is at a place. An ending makes it follow a link, and insist on a directory. */
export function* existing({ io }: Context, { path, ending }: Place, follow = true): Task<FileStats> {
  const stats = yield* follow || ending ? io.stat(path) : io.lstat(path)
  if (!stats) {
    // `stat` does not tell ENOTDIR from ENOENT, and this does.
    yield* io.realpath(path)
    throw refusal('ENOENT')
  }
  if (ending && stats.kind !== 'directory') throw refusal('ENOTDIR')
  return stats
}

/** Runs the body of a call that takes one path. */
export function atPlace<Result>(
  context: Context,
  syscall: string,
  given: PathLike,
  body: (place: Place) => Task<Result>,
): Task<Result> {
  const text = textOf(context, given)
  function* task(): Task<Result> {
    return yield* body(yield* locate(context, text))
  }
  return blaming([syscall, text], task())
}

/** Runs the body of a call that takes two paths. */
export function betweenPlaces(
  context: Context,
  syscall: string,
  given: readonly [PathLike, PathLike],
  body: (from: Place, to: Place) => Task<void>,
): Task<void> {
  const [from, to] = [textOf(context, given[0], 'src'), textOf(context, given[1], 'dest')]
  function* task(): Task<void> {
    yield* body(yield* locate(context, from), yield* locate(context, to))
  }
  return blaming([syscall, from, to], task())
}

/** The path of an entry with the links above it resolved, by which open files know it. */
export function* realEntry({ io }: Context, path: AbsolutePath): Task<AbsolutePath> {
  return path.name === '' ? path : (yield* io.realpath(path.parent)).child(path.name)
}

/** Adds a name to a caller's path without normalising it, which would change where `link/..` leads. */
export function beneath({ fs }: Context, directory: string, name: string): string {
  const separator = fs.flavor === 'win32' ? '\\' : '/'
  return directory.endsWith('/') || directory.endsWith(separator)
    ? directory + name
    : directory + separator + name
}
