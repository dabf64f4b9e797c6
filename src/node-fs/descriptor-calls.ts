import type { PathLike } from 'node:fs'
import type { Task } from '../fs/task.js'
import { bytesOf, flagsOf, integerOf, millisecondsOf, modeOf, type Time } from './arguments.js'
import { changeOwner } from './attributes.js'
import { UMASK, type Context } from './call.js'
import { addDescriptor, dropDescriptor, withDescriptor } from './descriptors.js'
import { parts } from './memfs-parts.js'
import { nodeStats, type StatOptions } from './node-stats.js'
import { openFile } from './open.js'
import { atPlace } from './places.js'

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

export function* read(
  _: Context,
  fd: number,
  ...args: [unknown, unknown?, unknown?, unknown?]
): Task<number> {
  const { buffer, offset, length, position } = parts().getReadSyncArgs(args.length + 1, ...args)
  if (length === 0) return 0
  const space = bytesOf(buffer).subarray(offset, offset + length)
  return yield* withDescriptor('read', fd, (file) => file.read(space, positionOf(position)))
}

export function* readv(_: Context, fd: number, buffers: ArrayBufferView[], position?: unknown): Task<number> {
  const start = parts().getVectorArgs(buffers, position)
  return yield* withDescriptor('read', fd, function* (file) {
    let total = 0
    for (const buffer of buffers)
      total += yield* file.read(bytesOf(buffer), start === null ? null : start + total)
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

export function writev(_: Context, fd: number, buffers: ArrayBufferView[], position?: unknown): Task<number> {
  const start = parts().getVectorArgs(buffers, position)
  const bytes = Buffer.concat(buffers.map((buffer) => bytesOf(buffer)))
  return withDescriptor('write', fd, (file) => file.write(bytes, start))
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

function positionOf(position: number | bigint | null): number | null {
  return position === null || position < 0 ? null : Number(position)
}
