import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored, rulesOf } from '../path/flavor.js'
import type { EntryKind, FileStats } from './file-system.js'
import { fsError } from './fs-error.js'
import type { Task } from './task.js'

/** As on Linux, a lookup that meets more symlinks than this fails with `ELOOP`. */
const MAX_LINK_HOPS = 40

/** An entry on the way to a path. It has no `stats` if nothing has that name. */
export interface Stop<Self> {
  readonly parent: Self | undefined
  readonly stats: { readonly kind: EntryKind } | undefined
}

/** A stop that knows its own path, in which there is no symlink above it. */
export interface Place<Self> extends Stop<Self> {
  readonly path: AbsolutePath
  readonly stats: FileStats | undefined
}

/**
 * How a backend or layer reads its entries. An answer that needs no calls is given directly, which is faster.
 * `ahead` holds the names still to visit, the next one last.
 */
export interface View<Entry> {
  root(path: AbsolutePath): Entry | Task<Entry>
  child(directory: Entry, name: string, ahead: readonly string[]): Entry | Task<Entry>
  target(link: Entry, ahead: readonly string[]): string | Task<string>
  /** Called before any name is looked for in a directory, `.` and `..` included. It may throw. */
  beforeSearch?(directory: Entry): void
  /** Called for a `..` at the root. Unless it throws, the lookup stays at the root. */
  aboveRoot?(path: AbsolutePath): void
}

export type DeadEnd = 'ENOENT' | 'ENOTDIR' | 'ELOOP'

/**
 * Follows a path name by name and through symlinks, as Linux does. The last name need not exist.
 * A dead end is returned and not thrown, because creating an error is slow.
 */
export function* followPath<Entry extends Stop<Entry>>(
  view: View<Entry>,
  path: AbsolutePath,
  followLast: boolean,
): Task<Entry | DeadEnd> {
  const { flavor } = path
  const ahead = path.names.reverse()
  let root = path.root
  const start = view.root(root)
  let current = 'stats' in start ? start : yield* start
  let hops = 0
  for (let name; (name = ahead.pop()) !== undefined;) {
    if (current.stats?.kind !== 'directory') return current.stats ? 'ENOTDIR' : 'ENOENT'
    if (name === '') continue
    view.beforeSearch?.(current)
    if (name === '.') continue
    if (name === '..') {
      if (!current.parent) view.aboveRoot?.(path)
      current = current.parent ?? current
      continue
    }
    const child = view.child(current, name, ahead)
    const entry = 'stats' in child ? child : yield* child
    if (entry.stats?.kind !== 'symlink' || (!followLast && ahead.length === 0)) {
      current = entry
      continue
    }
    if (++hops > MAX_LINK_HOPS) return 'ELOOP'
    const reading = view.target(entry, ahead)
    const target = typeof reading === 'string' ? reading : yield* reading
    const anchor = isAnchored(target, flavor) ? rulesOf(flavor).parse(target).root : ''
    if (anchor) {
      root = root.resolve(anchor).root
      const top = view.root(root)
      current = 'stats' in top ? top : yield* top
    }
    const names = target.slice(anchor.length).split(flavor === 'win32' ? /[\\/]/ : '/')
    ahead.push(...names.reverse())
  }
  return current
}

/** As `followPath`, but a dead end is an error. */
export function* placeOf<Entry extends Stop<Entry>>(
  view: View<Entry>,
  operation: string,
  path: AbsolutePath,
  followLast: boolean,
): Task<Entry> {
  const end = yield* followPath(view, path, followLast)
  if (typeof end === 'string') throw fsError(end, operation, path)
  return end
}

/** For `stat`: undefined if a directory on the way is missing. A loop proves nothing, so it is an error. */
export function* lookUp<Entry extends Stop<Entry>>(
  view: View<Entry>,
  path: AbsolutePath,
  followLast: boolean,
): Task<Entry | undefined> {
  const end = yield* followPath(view, path, followLast)
  if (end === 'ELOOP') throw fsError(end, 'stat', path)
  return typeof end === 'string' ? undefined : end
}
