import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { traitsOf, type FileStats, type FileSystem } from '../fs/file-system.js'
import { tasksOf, unless, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { InputError } from '../support/errors.js'
import { FileCache, type Cached } from './file-cache.js'
import { layer } from './layer.js'
import { copyFile, mirrorOf } from './mirror.js'

export interface CacheOptions {
  /** For how many milliseconds a copy is served. 0, the default, is for ever. */
  readonly ttl?: number
}

/** Copies each file that is read to `cache`, and serves it from there. Writes go to both. */
export function cacheOnRead(
  base: FileSystemLike,
  cache: FileSystemLike,
  options: CacheOptions = {},
): FileSystem {
  const role = 'The cache of cacheOnRead'
  const [fs, store] = [toFileSystem(base, 'The base of cacheOnRead'), toFileSystem(cache, role)]
  const { ttl = 0, ...others } = options
  if (
    typeof options !== 'object' ||
    Object.keys(others).length > 0 ||
    typeof ttl !== 'number' ||
    !(ttl >= 0)
  ) {
    throw new InputError('The one option of cacheOnRead is { ttl }: a number of milliseconds, or 0 for ever.')
  }
  if (store.mirrorsDisk && !store.volatile) {
    throw new InputError(
      `${role} would overwrite files all over the disk. Give it a directory with basePath().`,
    )
  }
  const copies = new FileCache(tasksOf(store), mirrorOf(fs, store, role), ttl)
  const beneath = tasksOf(fs)
  return layer({
    traits: {
      ...traitsOf(fs),
      name: `cacheOnRead(${fs.name})`,
      locate: (path) => ({ fs, path }),
      refresh: () => copies.expireAll(),
    },
    beneath: [fs, store],
    tasks: { ...beneath, ...cachedReads(beneath, copies), ...writesThrough(beneath, copies) },
    writesAlone: true,
  })
}

interface Found {
  readonly path: AbsolutePath
  readonly stats: FileStats
}

/** What a path really names. Any failure is left for the operation itself to report, in its own words. */
function* find(base: Tasks, path: AbsolutePath, follow: boolean): Task<Found | undefined> {
  const failures = ['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES']
  const stats = yield* unless(failures, follow ? base.stat(path) : base.lstat(path))
  if (!stats || stats.kind === 'symlink') return stats && { path, stats }
  return { path: yield* base.realpath(path), stats }
}

function cachedReads(base: Tasks, cache: FileCache): Partial<Tasks> {
  function* fetch(path: AbsolutePath): Task<Cached | undefined> {
    const file = yield* find(base, path, true)
    if (file?.stats.kind !== 'file') return undefined
    const write = (copy: AbsolutePath): Task<void> => copyFile(base, path, cache.fs, copy, file.stats.size)
    const cached = cache.find(file.path) ?? (yield* cache.fill(file.path, file.stats, write))
    if (cached) cache.alias(path, cached)
    return cached
  }

  function* read<Result>(
    path: AbsolutePath,
    from: (fs: Tasks, path: AbsolutePath) => Task<Result>,
  ): Task<Result> {
    const cached = cache.find(path) ?? (yield* fetch(path))
    if (!cached) return yield* from(base, path)
    const result = yield* unless(['ENOENT', 'ENOTDIR'], from(cache.fs, cached.copy))
    // Someone has emptied the cache, or another read has begun to replace the copy.
    if (result === undefined) cached.expires = -Infinity
    return result === undefined || cached.expires === -Infinity ? yield* from(base, path) : result
  }

  return {
    readFile: (path) => read(path, (fs, file) => fs.readFile(file)),
    readInto: (path, buffer, position) => read(path, (fs, file) => fs.readInto(file, buffer, position)),
    *stat(path) {
      return cache.find(path)?.stats ?? (yield* base.stat(path))
    },
    *lstat(path) {
      const cached = cache.find(path)
      return cached?.path.equals(path) ? cached.stats : yield* base.lstat(path)
    },
  }
}

function writesThrough(base: Tasks, cache: FileCache): Partial<Tasks> {
  /** Without inode numbers, there is no telling which names share a file. */
  let hasUnknownTwins = false

  /** Drops what a change to this path would outdate: the file under all its names, or a directory's files. */
  function* outdate(path: AbsolutePath, follow: boolean): Task<void> {
    yield* cache.drop(path)
    const found = yield* find(base, path, follow)
    if (!found) return
    const { kind, dev, ino, nlink = 1 } = found.stats
    yield* cache.drop(found.path)
    if (kind === 'directory') yield* cache.dropWhere((cached) => found.path.contains(cached.path))
    else if (nlink > 1 || hasUnknownTwins)
      yield* cache.dropWhere(({ stats }) => stats.ino === ino && stats.dev === dev)
  }

  function* changing(follow: boolean, paths: AbsolutePath[], change: Task<void>): Task<void> {
    for (const path of paths) yield* outdate(path, follow)
    cache.forgetAliases()
    yield* change
  }

  return {
    *writeFile(path, bytes, options) {
      yield* outdate(path, true)
      yield* base.writeFile(path, bytes, options)
      const file = yield* find(base, path, true)
      if (file)
        yield* cache.fill(file.path, file.stats, (copy) => cache.fs.writeFile(copy, bytes, { mode: 0o600 }))
    },
    *appendFile(path, bytes) {
      const known = cache.find(path)
      if (!known || (known.stats.nlink ?? 1) > 1 || hasUnknownTwins) {
        yield* outdate(path, true)
        return yield* base.appendFile(path, bytes)
      }
      const { expires, copy, stats: before } = known
      const isCurrent = isUnchanged(before, yield* base.stat(path)) && (yield* cache.fs.stat(copy))
      if (!isCurrent) yield* outdate(path, true)
      known.expires = -Infinity
      yield* base.appendFile(path, bytes)
      const after = isCurrent && (yield* base.stat(path))
      if (after) yield* cache.fill(known.path, after, () => cache.fs.appendFile(copy, bytes), expires)
    },
    rmdir: (path) => changing(false, [], base.rmdir(path)),
    unlink: (path) => changing(false, [path], base.unlink(path)),
    rename: (from, to) => changing(false, [from, to], base.rename(from, to)),
    *link(existing, path) {
      yield* changing(false, [existing], base.link(existing, path))
      hasUnknownTwins ||= (yield* base.lstat(path))?.ino === undefined
    },
    chmod: (path, mode) => changing(true, [path], base.chmod(path, mode)),
    chown: (path, uid, gid) => changing(true, [path], base.chown(path, uid, gid)),
    setTimes: (path, atimeMs, mtimeMs) => changing(false, [path], base.setTimes(path, atimeMs, mtimeMs)),
  }
}

function isUnchanged(before: FileStats, now: FileStats | undefined): boolean {
  return (['size', 'mtimeMs', 'ino', 'nlink'] as const).every((fact) => before[fact] === now?.[fact])
}
