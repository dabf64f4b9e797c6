import {
  WRITE_OPERATIONS,
  type FileSystem,
  type FileSystemTraits,
  type Operations,
} from '../fs/file-system.js'
import { byOperation, type OperationName, type Untyped } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'

/** One filesystem's way to a remote storage, with its own credentials. */
export interface Access {
  /** These take the storage's whole paths. */
  readonly operations: Operations
  /** The whole path of one of the filesystem's own. */
  wholePath(path: AbsolutePath): AbsolutePath
  /** Whether its credentials are meant for this whole path. */
  covers(path: AbsolutePath): boolean
  /** A directory that it takes for granted, and so cannot make, keep or remove. */
  readonly root?: AbsolutePath
}

const WRITES = new Set<OperationName>(WRITE_OPERATIONS)
const storages = new Map<string, SharedStorage>()

/**
 * Storages are told apart by identity, so all filesystems on one account or bucket must locate the same object.
 * It has no credentials. It reaches a path through the filesystem that changed it, or else the one that last worked.
 */
export class SharedStorage {
  readonly #fs: FileSystem
  /** The one that last worked comes last. */
  #open: Access[] = []
  /** By whole path, for this scenario. A directory counts as changed with its entries. */
  readonly #changers = new Map<string, Access>()
  /** The same, for directories that were themselves made, removed or moved. */
  readonly #directoryChangers = new Map<string, Access>()
  readonly #writers = new WeakSet<Access>()
  #lastLocated: Access | undefined

  static at(address: string, traits: FileSystemTraits): SharedStorage {
    const storage = storages.get(address) ?? new SharedStorage(traits)
    storages.set(address, storage)
    return storage
  }

  private constructor(traits: FileSystemTraits) {
    const operations = operationsFrom(async (name, args) => {
      const [path] = pathsIn(name, args)
      return (this.#accessTo(path, WRITES.has(name)).operations as Untyped<Promise<unknown>>)[name](...args)
    })
    this.#fs = { ...traits, ...operations }
  }

  /** The filesystem, made known to be a part of this storage. */
  adopt(fs: FileSystem, access: Access): FileSystem {
    this.#open.unshift(access)
    return {
      ...fs,
      ...operationsFrom(async (name, args) => {
        const result = await (fs as Operations as Untyped<Promise<unknown>>)[name](...args)
        if (this.#open.at(-1) !== access) this.#open = [...this.#without(access), access]
        if (WRITES.has(name)) for (const path of pathsIn(name, args)) this.#noteChange(name, path, access)
        return result
      }),
      locate: (path) => {
        this.#lastLocated = access
        return { fs: this.#fs, path: access.wholePath(path) }
      },
      refresh: () => this.#forgetChanges(access),
      close: async () => {
        this.#open = this.#without(access)
        this.#forgetChanges(access)
        await fs.close?.()
      },
    }
  }

  #without(access: Access): Access[] {
    return this.#open.filter((other) => other !== access)
  }

  #noteChange(name: OperationName, path: AbsolutePath, access: Access): void {
    if (['mkdir', 'rmdir', 'rename'].includes(name))
      this.#directoryChangers.set(access.wholePath(path).toString(), access)
    this.#writers.add(access)
    this.#changers.set(access.wholePath(path).toString(), access)
    const parent = access.wholePath(path.parent).toString()
    if (!this.#changers.has(parent)) this.#changers.set(parent, access)
  }

  #forgetChanges(access: Access): void {
    for (const changers of [this.#changers, this.#directoryChangers])
      for (const [path, changer] of changers) if (changer === access) changers.delete(path)
  }

  #changerOf(path: AbsolutePath): Access | undefined {
    return (
      this.#changers.get(path.toString()) ?? (path.name === '' ? undefined : this.#changerOf(path.parent))
    )
  }

  #accessTo(path: AbsolutePath, isWrite: boolean): Access {
    const covering = this.#open.filter((access) => access.covers(path))
    const writer = isWrite ? covering.findLast((access) => this.#writers.has(access)) : undefined
    // Nobody has this storage but from `locate`.
    return this.#outermost(this.#changerOf(path) ?? writer ?? covering.at(-1) ?? this.#lastLocated!)
  }

  /** A root that was made or removed through a filesystem above it can only be put back through that one. */
  #outermost(inner: Access): Access {
    for (let path = inner.root; path && path.name !== ''; path = path.parent) {
      const outer = this.#directoryChangers.get(path.toString())
      if (outer && outer !== inner) return this.#outermost(outer)
    }
    return inner
  }
}

export function operationsFrom(
  perform: (name: OperationName, args: unknown[]) => Promise<unknown>,
): Operations {
  return byOperation(
    (name) =>
      (...args) =>
        perform(name, args),
  ) as Operations
}

function pathsIn(name: OperationName, [first, second]: unknown[]): [AbsolutePath, ...AbsolutePath[]] {
  const paths =
    name === 'symlink' ? [second] : name === 'rename' || name === 'link' ? [first, second] : [first]
  return paths as [AbsolutePath, ...AbsolutePath[]]
}
