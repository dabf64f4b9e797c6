import type { EntryKind, FileStats, FileSystem } from '../fs/file-system.js'
import { followPath, type DeadEnd, type Place, type View } from '../fs/follow-path.js'
import { fsError } from '../fs/fs-error.js'
import { tasksOf, unless, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { listedName } from './listed-name.js'

interface Sifted extends Place<Sifted> {
  /** The filter hides the entry, so it has no `stats`. */
  readonly isHidden?: boolean
}

/** Decides which entries a filter lets through: matching names, directories and links to directories. */
export class Sieve implements View<Sifted> {
  readonly regexp: RegExp
  readonly #fs: Tasks
  readonly #looseNames: boolean

  constructor(fs: FileSystem, regexp: RegExp) {
    this.regexp = new RegExp(regexp)
    this.#fs = tasksOf(fs)
    this.#looseNames = fs.looseNames === true
  }

  /** `search`, unlike `test`, does not carry on from where a `g` or `y` pattern last matched. */
  matches(name: string): boolean {
    return name.search(this.regexp) >= 0
  }

  *shows(path: AbsolutePath, kind: EntryKind): Task<boolean> {
    if (kind === 'directory' || this.matches(path.name)) return true
    if (kind !== 'symlink') return false
    return (yield* unless(['ELOOP', 'EACCES'], this.#fs.stat(path)))?.kind === 'directory'
  }

  /** Where the path ends, and whether a hidden entry is there or on the way. */
  *trace(path: AbsolutePath, follow: boolean): Task<{ end: Sifted | DeadEnd; isHidden: boolean }> {
    let isHidden = false
    const sift = (directory: Sifted, name: string): Task<Sifted> => this.child(directory, name)
    const watching: View<Sifted> = {
      root: (root) => this.root(root),
      target: (link) => this.target(link),
      *child(directory, name) {
        const entry = yield* sift(directory, name)
        isHidden ||= entry.isHidden === true
        return entry
      },
    }
    const end = yield* followPath(watching, path, follow)
    if (end === 'ELOOP') throw fsError(end, 'stat', path)
    return { end, isHidden }
  }

  /** Whether a link in this real directory would lead to a directory, were it made. */
  *wouldLeadToDirectory(path: AbsolutePath, target: string): Task<boolean> {
    const sift = (directory: Sifted, name: string): Task<Sifted> => this.child(directory, name)
    const read = (link: Sifted): Task<string> => this.target(link)
    const stats: FileStats = { kind: 'symlink', size: target.length }
    const supposing: View<Sifted> = {
      root: (root) => this.root(root),
      *target(link) {
        return link.path.equals(path) ? target : yield* read(link)
      },
      *child(parent, name) {
        return parent.path.child(name).equals(path) ? { path, parent, stats } : yield* sift(parent, name)
      },
    }
    const end = yield* followPath(supposing, path, true)
    return typeof end === 'object' && end.stats?.kind === 'directory'
  }

  *root(path: AbsolutePath): Task<Sifted> {
    return { path, parent: undefined, stats: yield* this.#fs.stat(path) }
  }

  *child(parent: Sifted, name: string): Task<Sifted> {
    const path = parent.path.child(name)
    const stats = yield* this.#fs.lstat(path)
    if (!stats || stats.kind === 'directory') return { path, parent, stats }
    const listed = this.#looseNames ? parent.path.child(yield* listedName(this.#fs, path)) : path
    if (yield* this.shows(listed, stats.kind)) return { path, parent, stats }
    return { path, parent, stats: undefined, isHidden: true }
  }

  target(link: Sifted): Task<string> {
    return this.#fs.readLink(link.path)
  }
}
