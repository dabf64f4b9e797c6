import { unless, type Task } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { integerOf } from './arguments.js'
import type { Context } from './call.js'
import { blaming, refusal } from './errors.js'
import { FIRST_DESCRIPTOR } from './method.js'
import type { OpenFile } from './open-file.js'
import { realEntry } from './places.js'

let nextDescriptor = FIRST_DESCRIPTOR

const openFiles = new Map<number, OpenFile>()

export function addDescriptor(file: OpenFile): number {
  openFiles.set(nextDescriptor, file)
  return nextDescriptor++
}

export function dropDescriptor(fd: number): void {
  openFiles.delete(fd)
}

/** Runs the body of a call that takes a descriptor. */
export function withDescriptor<Result>(
  syscall: string,
  fd: number,
  body: (file: OpenFile) => Task<Result>,
): Task<Result> {
  const file = openFiles.get(integerOf(fd, 'fd', 0))
  function* task(): Task<Result> {
    if (!file) throw refusal('EBADF')
    return yield* body(file)
  }
  return blaming([syscall], task())
}

/** Unlinks a file, which lives on for those that have it open. */
export function* unlinkEntry(context: Context, path: AbsolutePath): Task<void> {
  const { files } = yield* openAt(context, path)
  yield* orphaning(files, context.io.unlink(path))
}

/** Renames an entry, and takes along the files that are open at it or beneath it. */
export function* renameEntry(context: Context, from: AbsolutePath, to: AbsolutePath): Task<void> {
  const [source, target] = [yield* openAt(context, from), yield* openAt(context, to)]
  const replaced = source.entry.equals(target.entry) ? [] : target.files
  yield* orphaning(replaced, context.io.rename(from, to))
  for (const file of openOn(context)) {
    if (!source.entry.contains(file.path)) continue
    file.path = target.entry.descendant(file.path.names.slice(source.entry.names.length))
  }
}

function openOn({ fs }: Context): OpenFile[] {
  return [...openFiles.values()].filter((file) => file.fs === fs)
}

function* openAt(context: Context, path: AbsolutePath): Task<{ entry: AbsolutePath; files: OpenFile[] }> {
  const all = openOn(context)
  const real = all.length > 0 ? yield* unless(['ENOENT', 'ENOTDIR'], realEntry(context, path)) : undefined
  const entry = real ?? path
  return { entry, files: all.filter((file) => file.path.equals(entry)) }
}

function* orphaning(files: readonly OpenFile[], removal: Task<void>): Task<void> {
  const copy = files[0] && (yield* unless(['EISDIR', 'ENOENT'], files[0].copy()))
  yield* removal
  for (const file of files) Object.assign(file, copy)
}
