import type { PathLike } from 'node:fs'
import { unless, type Task } from '../fs/task.js'
import { rulesOf } from '../path/flavor.js'
import { codeOf } from '../support/errors.js'
import { nameForSystem } from '../text/raw-names.js'
import { encodeName, modeOf, optionsOf, textOf, type GivenOptions, type Options } from './arguments.js'
import { UMASK, type Context } from './call.js'
import { unlink } from './entry-calls.js'
import { blaming, codedError, refusal } from './errors.js'
import { parts } from './memfs-parts.js'
import { atPlace, beneath, existing, locate } from './places.js'

interface RemoveOptions {
  readonly recursive?: boolean
  readonly force?: boolean
}

export function* mkdir(
  context: Context,
  path: PathLike,
  given?: Options | string | number | null,
): Task<string | undefined> {
  const options = typeof given === 'object' ? given : { mode: given }
  const [text, mode] = [textOf(context, path), modeOf(options?.mode, 0o777) & ~UMASK & 0o1777]
  if (options?.recursive) return yield* blaming(['mkdir', text], makeWithParents(context, text, mode))
  yield* blaming(['mkdir', text], makeOne(context, text, mode))
  return undefined
}

export function* mkdtemp(context: Context, prefix: PathLike, options?: GivenOptions): Task<string | Buffer> {
  const [start, { encoding }] = [textOf(context, prefix, 'prefix'), optionsOf(options)]
  for (;;) {
    const text = start + parts().genRndStr6()
    const made = yield* unless(
      ['EEXIST'],
      blaming(['mkdtemp', `${start}XXXXXX`], makeOne(context, text, 0o700)),
    )
    if (made) return encodeName(text, encoding)
  }
}

export function* rmdir(context: Context, path: PathLike, options?: RemoveOptions): Task<void> {
  if (options?.recursive) {
    const { kind } = yield* atPlace(context, 'lstat', path, (place) => existing(context, place, false))
    if (kind === 'directory') return yield* removeDirectory(context, textOf(context, path))
  }
  yield* atPlace(context, 'rmdir', path, ({ path: directory, ending }) => {
    if (ending?.startsWith('.')) throw refusal(ending === '.' ? 'EINVAL' : 'ENOTEMPTY')
    return context.io.rmdir(directory)
  })
}

export function* rm(context: Context, path: PathLike, { recursive, force }: RemoveOptions = {}): Task<void> {
  const text = textOf(context, path)
  const look = atPlace(context, 'lstat', path, (place) => existing(context, place, false))
  const stats = yield* unless(force ? ['ENOENT'] : [], look)
  if (!stats) return
  if (stats.kind !== 'directory') return yield* unlink(context, path)
  if (recursive) return yield* removeDirectory(context, text)
  const message = `Path is a directory: rm returned EISDIR (is a directory) ${text}`
  throw Object.assign(codedError('ERR_FS_EISDIR', message), { syscall: 'rm', path: text })
}

function* makeOne(context: Context, text: string, mode: number): Task<true> {
  yield* context.io.mkdir((yield* locate(context, text)).path, mode)
  return true
}

/** Gives the first directory that it made. */
function* makeWithParents(
  context: Context,
  text: string,
  mode: number,
  isRetry = false,
): Task<string | undefined> {
  try {
    yield* makeOne(context, text, mode)
    return text
  } catch (error) {
    const parent = rulesOf(context.fs.flavor).dirname(text)
    if (codeOf(error) === 'ENOENT' && !isRetry && text !== '' && parent !== text) {
      const first = yield* makeWithParents(context, parent, mode)
      const last = yield* makeWithParents(context, text, mode, true)
      return first ?? last
    }
    if (codeOf(error) !== 'EEXIST') throw error
    if ((yield* existing(context, yield* locate(context, text))).kind !== 'directory') throw error
    return undefined
  }
}

/** It tries `rmdir` first, so that nothing is removed through a path such as `.` or `link/`. */
function* removeDirectory(context: Context, text: string): Task<void> {
  try {
    return yield* rmdir(context, nameForSystem(text))
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return
    if (codeOf(error) !== 'ENOTEMPTY' && codeOf(error) !== 'EEXIST') throw error
  }
  const entries = yield* atPlace(context, 'scandir', nameForSystem(text), ({ path }) => context.io.list(path))
  for (const { name, kind } of entries) {
    const child = beneath(context, text, name)
    yield* unless(
      ['ENOENT'],
      kind === 'directory' ? removeDirectory(context, child) : unlink(context, nameForSystem(child)),
    )
  }
  yield* rmdir(context, nameForSystem(text))
}
