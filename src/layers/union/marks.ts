import type { FileStats } from '../../fs/file-system.js'
import type { AbsolutePath } from '../../path/absolute-path.js'

/** The identity of a file of the base, which its copy keeps. */
export interface Inode {
  readonly dev: number | undefined
  readonly ino: number | undefined
  /** Counted here if the file has several names in the base. */
  nlink?: number
  /** The copy, in the overlay, that all those names now stand for. */
  twin?: AbsolutePath
}

/** What was removed or renamed at a path, which the overlay's own files cannot record. */
export interface Mark {
  /** What of the base shows here: nothing (null), something moved, or by default what is in the parent's. */
  readonly source?: AbsolutePath | null
  inode?: Inode
  readonly children: Map<string, Mark>
}

/** The record of removals and renames. It is a tree, so a directory takes its part along when it moves. */
export class Marks {
  readonly #roots = new Map<string, Mark>()
  readonly #shared = new Map<string, Inode>()

  /** The mark of a real path, made if need be. */
  at(path: AbsolutePath): Mark {
    const isRoot = path.name === ''
    const siblings = isRoot ? this.#roots : this.at(path.parent).children
    const key = isRoot ? path.comparable : path.name
    const mark = siblings.get(key) ?? { children: new Map() }
    siblings.set(key, mark)
    return mark
  }

  set(path: AbsolutePath, mark: Mark): void {
    this.at(path.parent).children.set(path.name, mark)
  }

  /** From now on nothing of the base shows at this path or beneath it. */
  hide(path: AbsolutePath): void {
    this.set(path, { source: null, children: new Map() })
  }

  inodeOf({ dev, ino, nlink = 1 }: FileStats): Inode {
    if (nlink < 2 || ino === undefined) return { dev, ino }
    const key = `${dev} ${ino}`
    const inode = this.#shared.get(key) ?? { dev, ino, nlink }
    this.#shared.set(key, inode)
    return inode
  }
}
