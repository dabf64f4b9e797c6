import type { DirectoryEntry, FileStats, FileSystem } from '../../fs/file-system.js'
import type { Place, View } from '../../fs/follow-path.js'
import { tasksOf, unless, type Task, type Tasks } from '../../fs/task.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { listedName } from '../listed-name.js'
import type { Mirror } from '../mirror.js'
import { Marks, type Inode, type Mark } from './marks.js'

/** In the overlay's root: a further name for each copy of a file that has several names in the base. */
export const TWINS_DIRECTORY = '.cucumber-fs-hard-links'

export interface Entry extends Place<Entry> {
  readonly mark?: Mark
  /** The overlay has it under this name. */
  readonly inOverlay?: boolean
  /** Where the base has what shows here. A directory may be on both sides. */
  readonly source?: AbsolutePath
  /** For a file that is, or began as, one of the base. */
  readonly inode?: Inode
}

/** Inode numbers of the two sides may clash, so each overlay counts as a device that no disk is. */
let nextDevice = 2 ** 31 - 1

/** The base and the overlay as one tree. Each side is only ever asked for paths without links in them. */
export class Union implements View<Entry> {
  readonly base: Tasks
  readonly overlay: Tasks
  readonly mirror: Mirror
  readonly marks = new Marks()
  readonly #device = nextDevice--
  readonly #spellings: Map<string, string> | undefined

  constructor(base: FileSystem, overlay: FileSystem, mirror: Mirror) {
    this.base = tasksOf(base)
    this.overlay = tasksOf(overlay)
    this.mirror = mirror
    this.#spellings = base.looseNames ? new Map() : undefined
  }

  *root(path: AbsolutePath): Task<Entry> {
    const above = yield* this.overlay.lstat(this.mirror(path))
    return yield* this.#merge({ path, parent: undefined, mark: this.marks.at(path) }, above, path)
  }

  *child(parent: Entry, name: string): Task<Entry> {
    const exact = yield* this.#exactChild(parent, name)
    const entry = this.#spellings ? yield* this.#asInBase(exact, this.#spellings) : exact
    if (entry.stats || parent.path.flavor !== 'win32' || !parent.inOverlay) return entry
    // On Windows, what was made here goes by any letter case too.
    const made = (yield* this.list(parent)).find((other) => other.name.toLowerCase() === name.toLowerCase())
    return made ? yield* this.#exactChild(parent, made.name) : entry
  }

  target(link: Entry): Task<string> {
    const [fs, path] = this.holderOf(link)
    return fs.readLink(path)
  }

  /** The side that has an entry's content, and its path there. */
  holderOf({ inOverlay, path, inode, source }: Entry): [Tasks, AbsolutePath] {
    if (inOverlay) return [this.overlay, this.mirror(path)]
    return inode?.twin ? [this.overlay, inode.twin] : [this.base, source!]
  }

  *list(directory: Entry): Task<DirectoryEntry[]> {
    const { inOverlay, source, path, mark } = directory
    const kinds = new Map((source ? yield* this.base.list(source) : []).map(({ name, kind }) => [name, kind]))
    for (const [name, child] of mark?.children ?? []) {
      if (child.source === undefined) continue
      const stats = child.source && (yield* this.base.lstat(child.source))
      if (stats) kinds.set(name, stats.kind)
      else kinds.delete(name)
    }
    for (const { name, kind } of inOverlay ? yield* this.overlay.list(this.mirror(path)) : []) {
      if (directory.parent || name !== TWINS_DIRECTORY) kinds.set(name, kind)
    }
    return Array.from(kinds, ([name, kind]) => ({ name, kind }))
  }

  /** The overlay and the marks know an entry of the base by one spelling only: the base's own. */
  *#asInBase(entry: Entry, spellings: Map<string, string>): Task<Entry> {
    const { source, path, parent } = entry
    if (!source || entry.inOverlay || entry.mark?.source) return entry
    const listed =
      spellings.get(source.toString()) ??
      (yield* unless(['EACCES'], listedName(this.base, source))) ??
      path.name
    spellings.set(source.toString(), listed)
    if (listed === path.name) return entry
    const respelt = yield* this.#exactChild(parent!, listed)
    if (respelt.stats) return respelt
    this.marks.hide(path)
    return { path, parent, stats: undefined }
  }

  *#exactChild(parent: Entry, name: string): Task<Entry> {
    const path = parent.path.child(name)
    const mark = parent.mark?.children.get(name)
    const mayBeAbove = parent.inOverlay && (parent.parent || name !== TWINS_DIRECTORY)
    const above = mayBeAbove ? yield* this.overlay.lstat(this.mirror(path)) : undefined
    const source = mark?.source === undefined ? parent.source?.child(name) : mark.source
    return yield* this.#merge({ path, parent, mark }, above, source ?? undefined)
  }

  *#merge(place: Omit<Entry, 'stats'>, above: FileStats | undefined, source?: AbsolutePath): Task<Entry> {
    const below =
      source && (!above || above.kind === 'directory') ? yield* this.base.lstat(source) : undefined
    if (above && below?.kind === 'directory') {
      return { ...place, inOverlay: true, source, stats: { ...above, dev: below.dev, ino: below.ino } }
    }
    if (above) {
      const inode = place.mark?.inode
      const stats = inode ? asInode(above, inode) : { ...above, dev: this.#device }
      return { ...place, inOverlay: true, inode, stats }
    }
    if (!below) return { ...place, stats: undefined }
    if (below.kind === 'directory') return { ...place, source, stats: below }
    const inode = this.marks.inodeOf(below)
    const changed = inode.twin && (yield* this.overlay.lstat(inode.twin))
    return { ...place, source, inode, stats: asInode(changed ?? below, inode) }
  }
}

function asInode(stats: FileStats, { dev, ino, nlink = stats.nlink }: Inode): FileStats {
  return { ...stats, dev, ino, nlink }
}
