import { MAX_LINK_HOPS, type FileStats } from '../fs/file-system.js'
import { fsError } from '../fs/fs-error.js'
import type { Task, Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored, rulesOf } from '../path/flavor.js'
import { fold } from '../text/spelling.js'

/** A name in a directory, with no link above it. Without `stats`, the name is vacant. */
export interface Place<Self> {
  readonly path: AbsolutePath
  readonly parent: Self | undefined
  readonly stats: FileStats | undefined
}

/** How a layer sees the entries on the way to a path. */
export interface View<Entry> {
  root(path: AbsolutePath): Task<Entry>
  child(directory: Entry, name: string): Task<Entry>
  target(link: Entry): Task<string>
  /** Told of a `..` at the root, which otherwise stays there. */
  aboveRoot?(path: AbsolutePath): void
}

/** Why a path has no directory to end in. It is returned, since errors are slow to make. */
export type DeadEnd = 'ENOENT' | 'ENOTDIR'

/** Follows a path name by name, as Linux does, so that the layer decides where each link leads. */
export function* lookUp<Entry extends Place<Entry>>(
  view: View<Entry>,
  path: AbsolutePath,
  followLast: boolean,
): Task<Entry | DeadEnd> {
  const { flavor } = path
  const pending = path.names.reverse()
  let current = yield* view.root(path.root)
  let hops = 0
  for (let name; (name = pending.pop()) !== undefined;) {
    if (current.stats?.kind !== 'directory') return current.stats ? 'ENOTDIR' : 'ENOENT'
    if (name === '' || name === '.') continue
    if (name === '..') {
      if (!current.parent) view.aboveRoot?.(path)
      current = current.parent ?? current
      continue
    }
    const entry = yield* view.child(current, name)
    if (entry.stats?.kind !== 'symlink' || (!followLast && pending.length === 0)) {
      current = entry
      continue
    }
    if (++hops > MAX_LINK_HOPS) throw fsError('ELOOP', 'stat', path)
    const target = yield* view.target(entry)
    const root = isAnchored(target, flavor) ? rulesOf(flavor).parse(target).root : ''
    if (root) current = yield* view.root(current.path.resolve(root).root)
    pending.push(
      ...target
        .slice(root.length)
        .split(flavor === 'win32' ? /[\\/]/ : '/')
        .reverse(),
    )
  }
  return current
}

/** As `lookUp`, but a dead end is an error. */
export function* placeOf<Entry extends Place<Entry>>(
  view: View<Entry>,
  operation: string,
  path: AbsolutePath,
  followLast: boolean,
): Task<Entry> {
  const entry = yield* lookUp(view, path, followLast)
  if (typeof entry === 'string') throw fsError(entry, operation, path)
  return entry
}

/** How an entry that exists is spelt in its directory, where lookups overlook case and normal form. */
export function* listedName(fs: Tasks, path: AbsolutePath): Task<string> {
  const names = (yield* fs.list(path.parent)).map(({ name }) => name)
  if (names.includes(path.name)) return path.name
  return names.find((name) => fold(name) === fold(path.name)) ?? path.name
}
