import type { CopyOptions, PathLike, Stats } from 'node:fs'
import { isPromise } from 'node:util/types'
import { unless, type Task } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored, rulesOf } from '../path/flavor.js'
import { nameForSystem } from '../text/raw-names.js'
import { textOf } from './arguments.js'
import { chmod, lstat, stat, utimes } from './attribute-calls.js'
import { awaiting, type Context } from './call.js'
import { copyFile } from './content-calls.js'
import { mkdir } from './directory-calls.js'
import { readlink, symlink, unlink } from './entry-calls.js'
import { codedError, wrongType } from './errors.js'
import { entriesOf } from './listing-calls.js'
import { atPlace, beneath, realEntry } from './places.js'

export function cp(context: Context, source: PathLike, target: PathLike, options?: CopyOptions): Task<void> {
  if (options !== undefined && typeof options !== 'object') throw wrongType('options', 'an object', options)
  if (options?.dereference && options.verbatimSymlinks) {
    const message = 'The options "dereference" and "verbatimSymlinks" cannot be used together'
    throw codedError('ERR_INCOMPATIBLE_OPTION_PAIR', message, TypeError)
  }
  const copier = new Copier(context, { force: true, ...options })
  return copier.copy(textOf(context, source, 'src'), textOf(context, target, 'dest'), true)
}

class Copier {
  readonly #context: Context
  readonly #options: CopyOptions

  constructor(context: Context, options: CopyOptions) {
    this.#context = context
    this.#options = options
  }

  *copy(from: string, to: string, isTop = false): Task<void> {
    if (!(yield* this.#isWanted(from, to))) return
    const context = this.#context
    const look = this.#options.dereference ? stat : lstat
    const stats = (yield* look(context, nameForSystem(from)))!
    const there = yield* unless(['ENOENT'], look(context, nameForSystem(to)))
    const refuse = (code: string, reason: string): Error =>
      Object.assign(codedError(code, `Cannot copy '${from}' to '${to}': ${reason}`), {
        syscall: 'cp',
        path: to,
      })

    if (there && stats.isDirectory() !== there.isDirectory()) {
      throw stats.isDirectory()
        ? refuse('ERR_FS_CP_DIR_TO_NON_DIR', 'a directory cannot replace what is not one')
        : refuse('ERR_FS_CP_NON_DIR_TO_DIR', 'only a directory can be copied onto a directory')
    }
    if ((isTop || there) && (yield* this.#real(from)).contains(yield* this.#real(to))) {
      throw refuse('ERR_FS_CP_EINVAL', 'that is the source itself, or lies within it')
    }
    if (stats.isDirectory() && !this.#options.recursive)
      throw refuse('ERR_FS_EISDIR', 'a directory needs the option "recursive"')
    if (stats.isSocket()) throw refuse('ERR_FS_CP_SOCKET', 'it is a socket')
    if (stats.isFIFO()) throw refuse('ERR_FS_CP_FIFO_PIPE', 'it is a named pipe')
    if (isTop)
      yield* mkdir(context, nameForSystem(rulesOf(context.fs.flavor).dirname(to)), { recursive: true })

    if (stats.isDirectory()) yield* this.#directory(from, to, there ? undefined : stats)
    else if (stats.isSymbolicLink()) yield* this.#link(from, to, there)
    else if (!there || this.#options.force) yield* this.#file(from, to, stats, there)
    else if (this.#options.errorOnExist) throw refuse('ERR_FS_CP_EEXIST', 'it already exists')
  }

  *#isWanted(from: string, to: string): Task<boolean> {
    const answer = this.#options.filter ? this.#options.filter(from, to) : true
    if (!isPromise(answer)) return Boolean(answer)
    if (!this.#context.isSync) return Boolean(yield* awaiting(answer))
    throw codedError('ERR_INVALID_RETURN_VALUE', 'The filter of cpSync must not return a promise.', TypeError)
  }

  /** Where a path is or would be, beyond the links above it. */
  *#real(text: string, follow = this.#options.dereference): Task<AbsolutePath> {
    const context = this.#context
    const find = atPlace(context, 'cp', nameForSystem(text), ({ path, ending }) =>
      follow || ending ? context.io.realpath(path) : realEntry(context, path),
    )
    const rules = rulesOf(context.fs.flavor)
    if (rules.dirname(text) === text || text === '') return yield* find
    const real = yield* unless(['ENOENT'], find)
    return real ?? (yield* this.#real(rules.dirname(text), true)).resolve(rules.basename(text).toWellFormed())
  }

  /** `stats` are those of the source, if the copy is a new directory. */
  *#directory(from: string, to: string, stats: Stats | undefined): Task<void> {
    const context = this.#context
    const entries = yield* entriesOf(context, 'opendir', from)
    if (stats) yield* mkdir(context, nameForSystem(to))
    for (const { name } of entries) yield* this.copy(beneath(context, from, name), beneath(context, to, name))
    if (stats) yield* unless(['ENOTSUP'], chmod(context, nameForSystem(to), stats.mode))
  }

  *#file(from: string, to: string, stats: Stats, there: Stats | undefined): Task<void> {
    const [context, target] = [this.#context, nameForSystem(to)]
    if (there) yield* unlink(context, target)
    yield* copyFile(context, nameForSystem(from), target, this.#options.mode)
    if (this.#options.preserveTimestamps) yield* utimes(context, target, stats.atime, stats.mtime)
  }

  *#link(from: string, to: string, there: Stats | undefined): Task<void> {
    const context = this.#context
    const { cwd, fs } = context
    const written = (yield* readlink(context, nameForSystem(from))).toString()
    const isKept = this.#options.verbatimSymlinks || isAnchored(written, fs.flavor)
    const target = isKept ? written : rulesOf(fs.flavor).resolve(cwd.toString(), from, '..', written)
    if (there?.isSymbolicLink()) yield* unlink(context, nameForSystem(to))
    yield* symlink(context, nameForSystem(target), nameForSystem(to))
  }
}
