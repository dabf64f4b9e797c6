import { constants, type PathLike, type Stats } from 'node:fs'
import { modeAllows } from '../backends/memory/inode.js'
import type { FileStats } from '../fs/file-system.js'
import { unsupported } from '../fs/fs-error.js'
import { unless, type Task } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'
import {
  encodeName,
  integerOf,
  millisecondsOf,
  modeOf,
  optionsOf,
  textOf,
  type GivenOptions,
  type Time,
} from './arguments.js'
import { changeOwner } from './attributes.js'
import type { Context } from './call.js'
import { refusal } from './errors.js'
import { nodeStats, type StatOptions } from './node-stats.js'
import { atPlace, existing } from './places.js'

/** The error codes that prove a path does not exist. A lost connection does not. */
const UNREACHABLE = ['ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP', 'ENAMETOOLONG']

export function stat(context: Context, path: PathLike, options?: StatOptions): Task<Stats | undefined> {
  return describe(context, 'stat', path, options)
}

export function lstat(context: Context, path: PathLike, options?: StatOptions): Task<Stats | undefined> {
  return describe(context, 'lstat', path, options)
}

export function* exists(context: Context, path: PathLike): Task<boolean> {
  try {
    textOf(context, path)
  } catch {
    return false
  }
  const look = atPlace(context, 'access', path, function* ({ path: found, ending }) {
    const kind = (yield* context.io.stat(found))?.kind
    return ending ? kind === 'directory' : kind !== undefined
  })
  return (yield* unless(UNREACHABLE, look)) ?? false
}

export function access(context: Context, path: PathLike, mode?: number): Task<void> {
  const wanted = integerOf(mode ?? 0, 'mode', 0, 7)
  return atPlace(context, 'access', path, function* (place) {
    const stats = yield* existing(context, place)
    if (wanted & constants.W_OK) yield* assertNotReadOnly(context, place.path)
    if (!allows(context, place.path, stats, wanted)) throw refusal('EACCES')
  })
}

export function* realpath(context: Context, path: PathLike, options?: GivenOptions): Task<string | Buffer> {
  const { encoding } = optionsOf(options)
  const real = yield* atPlace(context, 'realpath', path, function* (place) {
    if (place.ending) yield* existing(context, place)
    return yield* context.io.realpath(place.path)
  })
  return encodeName(real.toString(), encoding)
}

export function chmod(context: Context, path: PathLike, mode: string | number): Task<void> {
  const bits = modeOf(mode)
  return change(context, 'chmod', path, true, (real) => context.io.chmod(real, bits))
}

export function lchmod(context: Context, path: PathLike, mode: string | number): Task<void> {
  const bits = modeOf(mode)
  return change(context, 'lchmod', path, false, (real, { kind }) => {
    if (kind === 'symlink') throw unsupported(context.fs, 'modes of symlinks', real)
    return context.io.chmod(real, bits)
  })
}

export function chown(context: Context, path: PathLike, uid: number, gid: number): Task<void> {
  return change(context, 'chown', path, true, (real, stats) => changeOwner(context.io, real, stats, uid, gid))
}

export function lchown(context: Context, path: PathLike, uid: number, gid: number): Task<void> {
  return change(context, 'lchown', path, false, (real, stats) => {
    if (stats.kind === 'symlink') throw unsupported(context.fs, 'owners of symlinks', real)
    return changeOwner(context.io, real, stats, uid, gid)
  })
}

export function utimes(context: Context, path: PathLike, atime: Time, mtime: Time): Task<void> {
  const times = [millisecondsOf(atime), millisecondsOf(mtime)] as const
  return change(context, 'utime', path, true, (real) => context.io.setTimes(real, ...times))
}

export function lutimes(context: Context, path: PathLike, atime: Time, mtime: Time): Task<void> {
  const times = [millisecondsOf(atime), millisecondsOf(mtime)] as const
  return change(context, 'lutime', path, false, (real) => context.io.setTimes(real, ...times))
}

function* describe(
  context: Context,
  syscall: string,
  path: PathLike,
  options?: StatOptions,
): Task<Stats | undefined> {
  const look = atPlace(context, syscall, path, (place) => existing(context, place, syscall === 'stat'))
  const mayBeAbsent = context.isSync && options?.throwIfNoEntry === false
  const stats = yield* unless(mayBeAbsent ? ['ENOENT', 'ENOTDIR'] : [], look)
  return stats && nodeStats(stats, options)
}

function change(
  context: Context,
  syscall: string,
  path: PathLike,
  follow: boolean,
  apply: (real: AbsolutePath, stats: FileStats) => Task<void>,
): Task<void> {
  return atPlace(context, syscall, path, function* (place) {
    const stats = yield* existing(context, place, follow)
    yield* apply(follow || place.ending ? yield* context.io.realpath(place.path) : place.path, stats)
  })
}

/** Tests for a read-only filesystem with a `mkdir` of an existing path, which can change nothing. */
function* assertNotReadOnly({ io }: Context, path: AbsolutePath): Task<void> {
  try {
    yield* io.mkdir(path)
  } catch (error) {
    if (codeOf(error) === 'EROFS') throw error
  }
}

function allows(
  { fs }: Context,
  path: AbsolutePath,
  { kind, mode, uid, gid }: FileStats,
  wanted: number,
): boolean {
  const executes = (wanted & constants.X_OK) !== 0 && kind !== 'directory'
  if (mode === undefined) {
    if (executes) throw unsupported(fs, 'permissions', path)
    return true
  }
  if (fs.flavor === 'win32') return kind === 'directory' || !(wanted & constants.W_OK) || (mode & 0o200) !== 0
  if (executes && (mode & 0o111) === 0) return false
  // A server's users are not this machine's, so there the caller is taken for the owner.
  return fs.sync && uid !== undefined
    ? modeAllows({ mode, uid, gid }, wanted)
    : ((mode >> 6) & wanted) === wanted
}
