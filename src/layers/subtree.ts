import type { Place, View } from '../fs/follow-path.js'
import { escapingLink, fsError } from '../fs/fs-error.js'
import { unless, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored, isPlainName } from '../path/flavor.js'

interface Spot extends Place<Spot> {
  /** The same place on the filesystem beneath. */
  readonly inner: AbsolutePath
}

/** A directory seen as a root. A link means what it means beneath, and is not followed if that is outside. */
export class Subtree implements View<Spot> {
  readonly #fs: Tasks
  readonly #given: AbsolutePath
  /** Fixed once found, so that no change to a link can move the root. */
  #real: AbsolutePath | undefined

  constructor(fs: Tasks, directory: AbsolutePath) {
    this.#fs = fs
    this.#given = directory
  }

  inner(path: AbsolutePath): AbsolutePath {
    return path.names.reduce(childOf, this.#real ?? this.#given)
  }

  *root(path: AbsolutePath): Task<Spot> {
    this.#real ??= yield* unless(['ENOENT'], this.#fs.realpath(this.#given))
    const inner = this.#real ?? this.#given
    return { path, inner, parent: undefined, stats: yield* this.#fs.lstat(inner) }
  }

  *child(parent: Spot, name: string): Task<Spot> {
    const inner = childOf(parent.inner, name)
    return { path: parent.path.child(name), inner, parent, stats: yield* this.#fs.lstat(inner) }
  }

  *target(link: Spot): Task<string> {
    return this.shownTarget(yield* this.#fs.readLink(link.inner)) ?? this.aboveRoot(link.path)
  }

  aboveRoot(path: AbsolutePath): never {
    throw escapingLink('stat', path, 'a symlink leads out of the base path')
  }

  /** A link's target as it is kept beneath, where an absolute one must name the same file as it does here. */
  storedTarget(target: string): string {
    const root = (this.#real ?? this.#given).toString()
    const isWindows = this.#given.flavor === 'win32'
    const text = target.startsWith('/') ? root.replace(isWindows ? /\\$/ : /\/$/, '') + target : target
    return isWindows ? text.replaceAll('/', '\\') : text
  }

  /** The reverse of `storedTarget`. Undefined for an absolute target that starts outside. */
  shownTarget(stored: string): string | undefined {
    const { flavor } = this.#given
    const slashed = (text: string): string => (flavor === 'win32' ? text.replaceAll('\\', '/') : text)
    const fold = (text: string): string => (flavor === 'win32' ? text.toLowerCase() : text)
    const text = slashed(stored)
    if (!isAnchored(stored, flavor)) return text
    for (const root of [this.#real ?? this.#given, this.#given]) {
      const prefix = slashed(root.toString()).replace(/\/$/, '')
      if (fold(`${text}/`).startsWith(fold(`${prefix}/`))) return text.slice(prefix.length) || '/'
    }
    return undefined
  }
}

/** To Windows, one POSIX name such as `..\x` would be a way out. */
function childOf(directory: AbsolutePath, name: string): AbsolutePath {
  if (isPlainName(name, directory.flavor)) return directory.child(name)
  throw fsError('EINVAL', 'stat', directory, 'Windows does not allow a name in this path')
}
