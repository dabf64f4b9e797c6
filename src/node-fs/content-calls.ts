import { constants, type PathLike } from 'node:fs'
import type { Task } from '../fs/task.js'
import { asBuffer } from '../text/decode.js'
import { DEFAULT_FILE_MODE } from '../text/mode.js'
import { flagsOf, integerOf, modeOf, optionsOf, type GivenOptions, type Options } from './arguments.js'
import { UMASK, type Context } from './call.js'
import { bytesOf } from './data.js'
import { withDescriptor } from './descriptors.js'
import { assertNotAborted, blaming, codedError, refusal } from './errors.js'
import { openFile } from './open.js'
import { atPlace, betweenPlaces, existing, type Place } from './places.js'

const COPY_CHUNK = 2 ** 20

export function* readFile(
  context: Context,
  source: PathLike | number,
  given?: GivenOptions,
): Task<string | Buffer> {
  const { encoding, flag = 'r', signal } = optionsOf(given)
  assertNotAborted(signal)
  const bytes = yield* typeof source === 'number'
    ? withDescriptor('read', source, (file) => file.readRest())
    : atPlace(context, 'open', source, function* (place) {
        if (flag === 'r' && !place.ending) return asBuffer(yield* context.io.readFile(place.path))
        return yield* (yield* openFile(context, place, flagsOf(flag), DEFAULT_FILE_MODE)).readRest()
      })
  return encoding && encoding !== 'buffer' ? bytes.toString(encoding) : bytes
}

export function writeFile(
  context: Context,
  target: PathLike | number,
  data: unknown,
  given?: GivenOptions,
): Task<void> {
  return put(context, target, data, optionsOf(given), 'w')
}

export function appendFile(
  context: Context,
  target: PathLike | number,
  data: unknown,
  given?: GivenOptions,
): Task<void> {
  return put(context, target, data, optionsOf(given), 'a')
}

export function* truncate(context: Context, path: PathLike, length = 0): Task<void> {
  const size = Math.max(0, integerOf(length, 'len'))
  const file = yield* atPlace(context, 'open', path, (place) => openFile(context, place, flagsOf('r+'), 0))
  yield* blaming(['ftruncate'], file.truncate(size))
}

export function copyFile(context: Context, source: PathLike, target: PathLike, mode?: number): Task<void> {
  const { fs, io } = context
  const wishes = integerOf(mode ?? 0, 'mode', 0, 7)
  return betweenPlaces(context, 'copyfile', [source, target], function* (from, to) {
    const stats = yield* existing(context, from)
    const input = yield* openFile(context, from, flagsOf('r'), 0)
    if (stats.kind === 'directory') throw refusal('EISDIR')
    if (wishes & constants.COPYFILE_FICLONE_FORCE)
      throw codedError('ENOTSUP', `${fs.name} does not support clones`)
    const flags = flagsOf(wishes & constants.COPYFILE_EXCL ? 'wx' : 'a')
    const output = yield* openFile(context, to, flags, DEFAULT_FILE_MODE)
    const { dev, ino } = yield* output.stat()
    const isHardLink = (stats.nlink ?? 1) > 1 && ino !== undefined && ino === stats.ino && dev === stats.dev
    if (isHardLink || output.path.equals(input.path)) return
    yield* output.truncate(0)
    const chunk = Buffer.allocUnsafe(Math.min(stats.size + 1, fs.chunkSize ?? COPY_CHUNK))
    for (let count = chunk.length; count === chunk.length;) {
      count = yield* input.read(chunk, null)
      yield* output.write(chunk.subarray(0, count), null)
    }
    if (stats.mode !== undefined) yield* io.chmod(output.path, stats.mode)
  })
}

function* put(
  context: Context,
  target: PathLike | number,
  data: unknown,
  options: Options,
  usual: string,
): Task<void> {
  const bytes = bytesOf(data, options.encoding)
  assertNotAborted(options.signal)
  if (typeof target === 'number') {
    yield* withDescriptor('write', target, (file) => file.write(bytes, null))
    return
  }
  const [flag, mode] = [options.flag || usual, modeOf(options.mode, 0o666) & ~UMASK]
  yield* atPlace(context, 'open', target, (place) => putAt(context, place, bytes, flag, mode))
}

/** The usual flags take one operation, which on a server is one request. */
function* putAt(
  context: Context,
  place: Place,
  bytes: Buffer,
  flag: string | number,
  mode: number,
): Task<void> {
  const { io } = context
  const { path, ending } = place
  if (!ending && (flag === 'w' || flag === 'wx'))
    yield* io.writeFile(path, bytes, { mode, exclusive: flag === 'wx' })
  else if (!ending && flag === 'a' && mode === DEFAULT_FILE_MODE) yield* io.appendFile(path, bytes)
  else yield* (yield* openFile(context, place, flagsOf(flag), mode)).write(bytes, null)
}
