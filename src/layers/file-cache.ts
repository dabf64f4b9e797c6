import type { FileStats } from '../fs/file-system.js'
import { unless, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import type { Mirror } from './mirror.js'

export interface Cached {
  /** The real path in the base. */
  readonly path: AbsolutePath
  readonly copy: AbsolutePath
  readonly stats: FileStats
  expires: number
}

/** What the cache filesystem gives when an old copy, or a file that is not ours, is in the way of a new one. */
const OBSTRUCTED = ['EEXIST', 'EISDIR', 'ENOTDIR']

/** Which copies in a cache filesystem can be trusted, and until when. */
export class FileCache {
  readonly fs: Tasks
  readonly #mirror: Mirror
  readonly #ttl: number
  readonly #byRealPath = new Map<string, Cached>()
  /** By the paths that were asked for, which may have links in them. */
  readonly #byAlias = new Map<string, Cached>()
  readonly #filling = new Set<string>()
  #resets = 0

  constructor(fs: Tasks, mirror: Mirror, ttl: number) {
    this.fs = fs
    this.#mirror = mirror
    this.#ttl = ttl || Infinity
  }

  find(path: AbsolutePath): Cached | undefined {
    const known = [this.#byRealPath.get(path.toString()), this.#byAlias.get(path.toString())]
    return known.find((cached) => cached && Date.now() < cached.expires)
  }

  alias(path: AbsolutePath, cached: Cached): void {
    if (!path.equals(cached.path)) this.#byAlias.set(path.toString(), cached)
  }

  /** Keeps what `write` puts at the copy's path, unless something is in the way. */
  *fill(
    path: AbsolutePath,
    stats: FileStats,
    write: (copy: AbsolutePath) => Task<void>,
    expires = Date.now() + this.#ttl,
  ): Task<Cached | undefined> {
    const [key, resets] = [path.toString(), this.#resets]
    if (this.#filling.has(key)) return undefined
    const cached = { path, stats, copy: this.#mirror(path), expires }
    this.#filling.add(key)
    try {
      expire(this.#byRealPath.get(key))
      if (!(yield* unless(OBSTRUCTED, this.#store(cached.copy, write))) || resets !== this.#resets)
        return undefined
      this.#byRealPath.set(key, cached)
      return cached
    } finally {
      this.#filling.delete(key)
    }
  }

  /** Drops the copy of the file at a real path. */
  *drop(path: AbsolutePath): Task<void> {
    const cached = this.#byRealPath.get(path.toString())
    if (!cached) return
    expire(cached)
    this.#byRealPath.delete(path.toString())
    yield* unless(['ENOENT', ...OBSTRUCTED], this.fs.unlink(cached.copy))
  }

  *dropWhere(isAffected: (cached: Cached) => boolean): Task<void> {
    for (const { path } of [...this.#byRealPath.values()].filter(isAffected)) yield* this.drop(path)
  }

  /** For when a path with a link in it may lead somewhere else. */
  forgetAliases(): void {
    this.#byAlias.clear()
  }

  expireAll(): void {
    this.#resets++
    for (const cached of this.#byRealPath.values()) expire(cached)
    this.forgetAliases()
  }

  *#store(copy: AbsolutePath, write: (copy: AbsolutePath) => Task<void>): Task<true> {
    yield* this.#makeDirectories(copy.parent)
    yield* write(copy)
    return true
  }

  *#makeDirectories(path: AbsolutePath): Task<void> {
    if (yield* this.fs.stat(path)) return
    if (path.name !== '') yield* this.#makeDirectories(path.parent)
    yield* unless(['EEXIST'], this.fs.mkdir(path))
  }
}

function expire(cached: Cached | undefined): void {
  if (cached) cached.expires = -Infinity
}
