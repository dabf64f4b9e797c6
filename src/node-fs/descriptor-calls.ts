import type { PathLike } from 'node:fs'
import type { Task } from '../fs/task.js'
import { flagsOf, integerOf, millisecondsOf, modeOf, type Time } from './arguments.js'
import { changeOwner } from './attributes.js'
import { UMASK, type Context } from './call.js'
import { addDescriptor, dropDescriptor, withDescriptor } from './descriptors.js'
import { parts } from './memfs-parts.js'
import { nodeStats, type StatOptions } from './node-stats.js'
import { openFile } from './open.js'
import { atPlace } from './places.js'
import { buffersOf, positionOf, readRequest } from './read-arguments.js'

export function* open(
  context: Context,
  path: PathLike,
  flags?: string | number,
  mode?: string | number,
): Task<number> {
  const [wanted, bits] = [flagsOf(flags ?? 'r'), modeOf(mode, 0o666) & ~UMASK]
  return addDescriptor(
    yield* atPlace(context, 'open', path, (place) => openFile(context, place, wanted, bits)),
  )
}

export function* close(_: Context, fd: number): Task<void> {
  yield* withDescriptor('close', fd, nothingToDo)
  dropDescriptor(fd)
}

export function* read(_: Context, fd: number, buffer: unknown, ...rest: unknown[]): Task<number> {
  const { space, position } = readRequest(buffer, rest)
  return space.length === 0 ? 0 : yield* withDescriptor('read', fd, (file) => file.read(space, position))
}

export function* readv(_: Context, fd: number, given: unknown, position?: unknown): Task<number> {
  const [buffers, start] = [buffersOf(given), positionOf(position)]
  return yield* withDescriptor('read', fd, function* (file) {
    let total = 0
    for (const buffer of buffers) total += yield* file.read(buffer, start === null ? null : start + total)
    return total
  })
}

export function write(
  _: Context,
  fd: number,
  ...args: [unknown, unknown?, unknown?, unknown?]
): Task<number> {
  const [, buffer, offset, length, position] = parts().getWriteSyncArgs(fd, ...args)
  return withDescriptor('write', fd, (file) => file.write(buffer.subarray(offset, offset + length), position))
}

export function writev(_: Context, fd: number, buffers: unknown, position?: unknown): Task<number> {
  const bytes = Buffer.concat(buffersOf(buffers))
  return withDescriptor('write', fd, (file) => file.write(bytes, positionOf(position)))
}

export function* fstat(_: Context, fd: number, options?: StatOptions): Task<unknown> {
  return nodeStats(yield* withDescriptor('fstat', fd, (file) => file.stat()), options)
}

export function ftruncate(_: Context, fd: number, length = 0): Task<void> {
  const size = Math.max(0, integerOf(length, 'len'))
  return withDescriptor('ftruncate', fd, (file) => file.truncate(size))
}

export function fchmod(_: Context, fd: number, mode: string | number): Task<void> {
  const bits = modeOf(mode)
  return withDescriptor('fchmod', fd, ({ io, path }) => io.chmod(path, bits))
}

export function fchown(_: Context, fd: number, uid: number, gid: number): Task<void> {
  return withDescriptor('fchown', fd, function* (file) {
    yield* changeOwner(file.io, file.path, yield* file.stat(), uid, gid)
  })
}

export function futimes(_: Context, fd: number, atime: Time, mtime: Time): Task<void> {
  const times = [millisecondsOf(atime), millisecondsOf(mtime)] as const
  return withDescriptor('futime', fd, ({ io, path }) => io.setTimes(path, ...times))
}

export function fsync(_: Context, fd: number): Task<void> {
  return withDescriptor('fsync', fd, nothingToDo)
}

export function fdatasync(_: Context, fd: number): Task<void> {
  return withDescriptor('fdatasync', fd, nothingToDo)
}

/** Nothing is held back, so there is nothing to flush. */
function* nothingToDo(): Task<void> {}
