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

/** How a backend or layer reads its entries. `ahead` holds the names still to visit, the next one last. */
export interface View<Entry> {
  root(path: AbsolutePath): Task<Entry>
  child(directory: Entry, name: string, ahead: readonly string[]): Task<Entry>
  target(link: Entry, ahead: readonly string[]): Task<string>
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
  let current = yield* view.root(root)
  let hops = 0
  for (let name; (name = ahead.pop()) !== undefined;) {
    if (current.stats?.kind !== 'directory') return current.stats ? 'ENOTDIR' : 'ENOENT'
    if (name === '' || name === '.') continue
    if (name === '..') {
      if (!current.parent) view.aboveRoot?.(path)
      current = current.parent ?? current
      continue
    }
    const entry = yield* view.child(current, name, ahead)
    if (entry.stats?.kind !== 'symlink' || (!followLast && ahead.length === 0)) {
      current = entry
      continue
    }
    if (++hops > MAX_LINK_HOPS) return 'ELOOP'
    const target = yield* view.target(entry, ahead)
    const anchor = isAnchored(target, flavor) ? rulesOf(flavor).parse(target).root : ''
    if (anchor) {
      root = root.resolve(anchor).root
      current = yield* view.root(root)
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
