import { types } from 'node:util'
import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { traitsOf, type DirectoryEntry, type FileSystem } from '../fs/file-system.js'
import { fsError } from '../fs/fs-error.js'
import { tasksOf, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, InputError } from '../support/errors.js'
import { layer } from './layer.js'
import { Sieve } from './sieve.js'

/** A view in which files whose names don't match don't exist and can't be made. Directories pass. */
export function filtered(source: FileSystemLike, regexp: RegExp): FileSystem {
  const fs = toFileSystem(source, 'The filesystem given to filtered')
  if (!types.isRegExp(regexp)) throw new InputError('filtered needs a regular expression, such as /\\.txt$/.')
  return layer({
    traits: {
      ...traitsOf(fs),
      name: `filtered(${fs.name}, ${String(regexp)})`,
      locate: (path) => ({ fs, path }),
    },
    beneath: [fs],
    tasks: sifted(tasksOf(fs), new Sieve(fs, regexp)),
  })
}

function sifted(fs: Tasks, sieve: Sieve): Tasks {
  const filter = `the filter ${String(sieve.regexp)}`

  function* shown(operation: string, path: AbsolutePath, follow: boolean): Task<AbsolutePath> {
    const { end, isHidden } = yield* sieve.trace(path, follow)
    if (typeof end === 'string') throw fsError(end, operation, path)
    if (isHidden) throw fsError('ENOENT', operation, path)
    return path
  }

  /** For a path that is about to be made or replaced. `passes` may excuse a name that does not match. */
  function* allowed(
    operation: string,
    path: AbsolutePath,
    follow: boolean,
    passes?: (real: AbsolutePath) => Task<boolean>,
  ): Task<AbsolutePath> {
    const { end, isHidden } = yield* sieve.trace(path, follow)
    if (isHidden) throw fsError('EPERM', operation, path, `a file that ${filter} hides is in the way`)
    if (typeof end === 'string' || sieve.matches(end.path.name) || end.stats?.kind === 'directory')
      return path
    if (passes && (yield* passes(end.path))) return path
    throw fsError('EPERM', operation, path, `the name does not match ${filter}`)
  }

  /** Whether an entry would pass under any name, once at `real`. */
  function* passesAnywhere(existing: AbsolutePath, real: AbsolutePath): Task<boolean> {
    const kind = (yield* fs.lstat(existing))?.kind
    if (kind !== 'symlink') return kind === undefined || kind === 'directory'
    return yield* sieve.wouldLeadToDirectory(real, yield* fs.readLink(existing))
  }

  function* list(path: AbsolutePath): Task<{ entries: DirectoryEntry[]; hidden: number }> {
    const all = yield* fs.list(path)
    const entries: DirectoryEntry[] = []
    for (const entry of all) if (yield* sieve.shows(path.child(entry.name), entry.kind)) entries.push(entry)
    return { entries, hidden: all.length - entries.length }
  }

  return {
    *stat(path) {
      return (yield* sieve.trace(path, true)).isHidden ? undefined : yield* fs.stat(path)
    },
    *lstat(path) {
      return (yield* sieve.trace(path, false)).isHidden ? undefined : yield* fs.lstat(path)
    },
    *list(path) {
      return (yield* list(yield* shown('scandir', path, true))).entries
    },
    *readLink(path) {
      return yield* fs.readLink(yield* shown('readlink', path, false))
    },
    *realpath(path) {
      return yield* fs.realpath(yield* shown('realpath', path, true))
    },
    *readFile(path) {
      return yield* fs.readFile(yield* shown('open', path, true))
    },
    *readInto(path, buffer, position) {
      return yield* fs.readInto(yield* shown('open', path, true), buffer, position)
    },
    *writeFile(path, bytes, options) {
      yield* fs.writeFile(yield* allowed('open', path, !options?.exclusive), bytes, options)
    },
    *appendFile(path, bytes) {
      yield* fs.appendFile(yield* allowed('open', path, true), bytes)
    },
    *mkdir(path, mode) {
      if ((yield* sieve.trace(path, false)).isHidden) yield* allowed('mkdir', path, false)
      yield* fs.mkdir(path, mode)
    },
    *rmdir(path) {
      try {
        yield* fs.rmdir(yield* shown('rmdir', path, false))
      } catch (error) {
        if (codeOf(error) !== 'ENOTEMPTY' || (yield* list(path)).hidden === 0) throw error
        throw fsError('ENOTEMPTY', 'rmdir', path, `the directory holds files that ${filter} hides`)
      }
    },
    *unlink(path) {
      yield* fs.unlink(yield* shown('unlink', path, false))
    },
    *rename(from, to) {
      yield* shown('rename', from, false)
      yield* fs.rename(from, yield* allowed('rename', to, false, (real) => passesAnywhere(from, real)))
    },
    *symlink(target, path) {
      yield* allowed('symlink', path, false, (real) => sieve.wouldLeadToDirectory(real, target))
      yield* fs.symlink(target, path)
    },
    *link(existing, path) {
      // On macOS, a hard link to a symlink is made to its target, so that must be shown.
      yield* shown('link', existing, process.platform === 'darwin')
      if (!(yield* fs.lstat(existing))) throw fsError('ENOENT', 'link', existing)
      yield* fs.link(existing, yield* allowed('link', path, false, (real) => passesAnywhere(existing, real)))
    },
    *chmod(path, mode) {
      yield* fs.chmod(yield* shown('chmod', path, true), mode)
    },
    *chown(path, uid, gid) {
      yield* fs.chown(yield* shown('chown', path, true), uid, gid)
    },
    *setTimes(path, atimeMs, mtimeMs) {
      yield* fs.setTimes(yield* shown('lutime', path, false), atimeMs, mtimeMs)
    },
  }
}
