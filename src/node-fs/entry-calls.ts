import type { PathLike } from 'node:fs'
import type { Task } from '../fs/task.js'
import { encodeName, optionsOf, textOf, type GivenOptions } from './arguments.js'
import type { Context } from './call.js'
import { renameEntry, unlinkEntry } from './descriptors.js'
import { blaming, refusal } from './errors.js'
import { atPlace, betweenPlaces, existing, locate, type Place } from './places.js'

export function unlink(context: Context, path: PathLike): Task<void> {
  return atPlace(context, 'unlink', path, function* (place) {
    if (place.ending) throw refusal((yield* isDirectoryItself(context, place)) ? 'EISDIR' : 'ENOTDIR')
    yield* unlinkEntry(context, place.path)
  })
}

export function rename(context: Context, oldPath: PathLike, newPath: PathLike): Task<void> {
  return betweenPlaces(context, 'rename', [oldPath, newPath], function* (from, to) {
    if (from.ending || to.ending) {
      for (const { path } of [from, to]) yield* existing(context, { path: path.parent, ending: '/' })
      if (from.ending?.startsWith('.') || to.ending?.startsWith('.')) throw refusal('EBUSY')
      if (!(yield* isDirectoryItself(context, from))) throw refusal('ENOTDIR')
    }
    yield* renameEntry(context, from.path, to.path)
  })
}

export function link(context: Context, existingPath: PathLike, newPath: PathLike): Task<void> {
  return betweenPlaces(context, 'link', [existingPath, newPath], function* (from, to) {
    if (from.ending || to.ending) yield* existing(context, from, false)
    yield* assertNoEnding(context, to)
    yield* context.io.link(from.ending ? yield* context.io.realpath(from.path) : from.path, to.path)
  })
}

export function symlink(context: Context, target: PathLike, path: PathLike): Task<void> {
  const [stored, text] = [textOf(context, target, 'target'), textOf(context, path)]
  function* make(): Task<void> {
    if (stored === '') throw refusal('ENOENT')
    const place = yield* locate(context, text)
    yield* assertNoEnding(context, place)
    yield* context.io.symlink(stored, place.path)
  }
  return blaming(['symlink', stored, text], make())
}

export function* readlink(context: Context, path: PathLike, options?: GivenOptions): Task<string | Buffer> {
  const { encoding } = optionsOf(options)
  const target = yield* atPlace(context, 'readlink', path, function* (place) {
    if (!place.ending) return yield* context.io.readLink(place.path)
    yield* existing(context, place)
    throw refusal('EINVAL')
  })
  return encodeName(target, encoding)
}

function* isDirectoryItself(context: Context, { path }: Place): Task<boolean> {
  return (yield* existing(context, { path, ending: undefined }, false)).kind === 'directory'
}

/** Only `mkdir` can make something at `name/`. */
function* assertNoEnding(context: Context, { path, ending }: Place): Task<void> {
  if (!ending) return
  yield* existing(context, { path, ending: undefined }, false)
  throw refusal('EEXIST')
}
