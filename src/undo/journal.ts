import { memoryFs } from '../backends/memory/memory-fs.js'
import { osFs } from '../backends/os-fs.js'
import { copyBytes } from '../fs/chunks.js'
import type { FileStats, FileSystem, Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { discard } from '../fs/remove.js'
import { POSIX_ROOT, type AbsolutePath } from '../path/absolute-path.js'
import { codeOf, ignoring, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { JournalFile, type JournalEvent, type JournalHome } from './journal-file.js'
import { fingerprint, hashOfNames, type Original, type OriginalState } from './original.js'
import { describeSetback, putBack } from './put-back.js'

/** What is about to happen to a path, which decides how much of it has to be saved. */
export type Change = 'create' | 'attributes' | 'write' | 'remove' | 'move'

/** A real path beneath all layers, and the name of the filesystem through which it was reached. */
interface Changed extends Location {
  readonly fsName: string
}

/** One scenario's record of what it changed. Nothing is written until something needs saving. */
export class Journal {
  readonly #home: JournalHome
  readonly #originals = new Map<FileSystem, Map<string, Original>>()
  /** Files with several names, as first seen under any of them. */
  readonly #byInode = new Map<string, OriginalState>()
  readonly #saving = new Map<string, Promise<unknown>>()
  #file: JournalFile | undefined
  #memory: Location | undefined
  #saved = 0

  constructor(home: JournalHome) {
    this.#home = home
  }

  /** Saves what is needed to undo a change, and says whether this is the path's first. */
  async before(change: Change, at: Changed): Promise<boolean> {
    const isFirst = !this.#of(at.fs).has(at.path.toString())
    if (!this.#isCovered(at)) {
      await this.#inTurn(at, () => this.#save(change, at))
      const parent = { ...at, path: at.path.parent }
      if (change !== 'attributes') await this.#inTurn(parent, () => this.#witness(parent))
    }
    this.#log(at, { changing: Date.now() })
    return isFirst
  }

  /** Notes how a path was left, so that a later run can tell whether someone has changed it since. */
  async after(at: Changed): Promise<void> {
    if (!at.fs.volatile) this.#log(at, { left: fingerprint(await at.fs.lstat(at.path)) })
  }

  /** Whether it has seen a change to this real path, or to the entries in it. */
  knows(at: Location): boolean {
    return this.#originals.has(at.fs) && (this.#of(at.fs).has(at.path.toString()) || this.#isCovered(at))
  }

  /** Leaves a path out of the undo. */
  forget(at: Changed): void {
    if (this.#of(at.fs).delete(at.path.toString())) this.#log(at, { released: true })
  }

  /** Lets a path stay as it will be, and with it the directories that it needs, but not what else is in them. */
  async release(at: Changed): Promise<void> {
    let path = at.path.root
    for (const name of at.path.names) {
      const kind = this.#of(at.fs).get(path.toString())?.state.kind
      if (kind && kind !== 'directory') await this.#uncover({ ...at, path })
      path = path.child(name)
    }
    this.forget(at)
  }

  /** Puts everything back, and returns what could not be. The journal is then kept for the next run. */
  async undo(): Promise<string[]> {
    if (this.#originals.size === 0) return []
    const setbacks = await putBack(
      [...this.#originals.values()].flatMap((originals) => [...originals.values()]),
    )
    this.#file?.close()
    if (this.#file && setbacks.length === 0) await discard(osFs(), this.#file.directory.path)
    return setbacks.map(describeSetback)
  }

  #of(fs: FileSystem): Map<string, Original> {
    const originals = this.#originals.get(fs) ?? new Map<string, Original>()
    this.#originals.set(fs, originals)
    return originals
  }

  /** Everything beneath a newly made directory is removed with it, so it needs no record of its own. */
  #isCovered({ fs, path }: Location): boolean {
    const originals = this.#of(fs)
    for (let above = path; above.name !== '';) {
      above = above.parent
      const kind = originals.get(above.toString())?.state.kind
      if (kind && kind !== 'directory') return true
    }
    return false
  }

  /** A new directory that is kept no longer takes its entries with it, so each now needs a record. */
  async #uncover(directory: Changed): Promise<void> {
    const { fs, path } = directory
    for (const { name } of (await fs.list(path).catch(ignoring('ENOENT', 'ENOTDIR'))) ?? [])
      this.#record({ ...directory, path: path.child(name) }, { kind: 'absent' })
    this.forget(directory)
  }

  #inTurn({ path }: Location, save: () => Promise<void>): Promise<void> {
    const turn = (this.#saving.get(path.toString()) ?? Promise.resolve()).then(save, save)
    this.#saving.set(path.toString(), turn)
    return turn
  }

  async #witness(directory: Changed): Promise<void> {
    if (this.#of(directory.fs).has(directory.path.toString())) return
    const stats = await directory.fs.lstat(directory.path)
    if (stats?.kind !== 'directory' || stats.mtimeMs === undefined) return
    const names = await hashOfNames(directory).catch(() => undefined)
    if (names) this.#record(directory, { ...stateOf(stats), names })
  }

  async #save(change: Change, at: Changed): Promise<void> {
    const known = this.#of(at.fs).get(at.path.toString())?.state
    if (known?.kind === 'directory' && known.names && change !== 'create' && change !== 'write') {
      return this.#record(at, { ...known, names: undefined })
    }
    // A link alone is not enough: the removal that it was made for may have failed.
    const isSaved = known?.kind === 'file' ? known.link && known.copy : known?.link
    if (known && (isSaved || ['absent', 'directory', 'symlink'].includes(known.kind))) return
    const stats = await at.fs.lstat(at.path)
    if (!stats) return known ? undefined : this.#record(at, { kind: 'absent' })
    const isDoomedToFail = change === 'create' || (change === 'write' && stats.kind !== 'file')
    // Inode numbers are reused, so the number alone does not show that this is still the original.
    if (isDoomedToFail || (known && (known.ino !== stats.ino || known.kind !== stats.kind))) return
    if (stats.kind === 'directory') return this.#record(at, stateOf(stats))
    if (stats.kind === 'symlink')
      return this.#record(at, { ...stateOf(stats), target: await at.fs.readLink(at.path) })
    const state = await this.#withBytes(change, at, stats, known)
    if (JSON.stringify(state) !== JSON.stringify(known)) this.#record(at, state)
  }

  async #withBytes(
    change: Change,
    at: Changed,
    stats: FileStats,
    known?: OriginalState,
  ): Promise<OriginalState> {
    const isShared = (stats.nlink ?? 1) > 1
    const inode = `${at.fs.name} ${stats.dev} ${stats.ino}`
    const state = known ?? ((!at.fs.volatile && this.#byInode.get(inode)) || stateOf(stats))
    const isLeaving = change === 'remove' || change === 'move'
    // A hard link costs nothing and keeps owner, extended attributes and other names; but it shares later writes.
    const wantsLink = change === 'remove' || (change === 'move' && (isShared || stats.kind !== 'file'))
    // Windows clears a file's read-only flag to remove any one of its names, so the journal must not hold one.
    const losesFlag = stats.isModeAssumed === true && !(stats.mode! & 0o200)
    const link = known?.link ?? (wantsLink && !losesFlag ? await this.#linkAside(at) : undefined)
    let { copy } = state
    if (stats.kind !== 'file') {
      if (isLeaving && !link) throw cannotSave(at, `it is ${KIND_NAMES[stats.kind]}`)
    } else if (!copy && !(link && change === 'remove' && !isShared)) {
      try {
        copy = await this.#copyAside(at)
      } catch (error) {
        if (codeOf(error) !== 'EACCES' || !(change === 'attributes' || (link && isLeaving)))
          throw cannotSave(at, messageOf(error))
      }
    }
    if (isShared && !at.fs.volatile) this.#byInode.set(inode, { ...state, copy, link: undefined })
    return { ...state, copy, link, hasLeft: state.hasLeft ?? (isLeaving || undefined) }
  }

  async #linkAside({ fs, path }: Location): Promise<string | undefined> {
    if (fs !== osFs()) return undefined
    const name = this.#nameFor(path)
    return fs.link(path, this.#storeFor(fs).path.child(name)).then(
      () => name,
      () => undefined,
    )
  }

  async #copyAside(file: Location): Promise<string> {
    const { fs, path } = this.#storeFor(file.fs)
    const name = this.#nameFor(file.path)
    await copyBytes(file, { fs, path: path.child(name) }, { mode: 0o600, exclusive: true })
    return name
  }

  #nameFor(path: AbsolutePath): string {
    return `${++this.#saved}-${path.name.replace(/[^\w.-]/g, '_').slice(0, 80)}`
  }

  /** What dies with the process needs no journal that outlives it. */
  #storeFor(fs: FileSystem): Location {
    if (fs.volatile) return (this.#memory ??= { fs: memoryFs(), path: POSIX_ROOT })
    return (this.#file ??= new JournalFile(this.#home)).directory
  }

  #record(at: Changed, state: OriginalState): void {
    const store = state.copy || state.link ? this.#storeFor(at.fs) : undefined
    this.#log(at, { original: state })
    this.#of(at.fs).set(at.path.toString(), { fs: at.fs, path: at.path, state, store })
  }

  #log({ fs, path, fsName }: Changed, event: JournalEvent): void {
    if (fs.volatile) return
    this.#file ??= new JournalFile(this.#home)
    this.#file.append(
      { path: path.toString(), ...(fs === osFs() ? {} : { fs: fsName, storage: fs.name }) },
      event,
    )
  }
}

function stateOf({ kind, mode, mtimeMs, atimeMs, uid, gid, ino }: FileStats): OriginalState {
  return { kind, mode, mtimeMs, atimeMs, uid, gid, ino }
}

function cannotSave({ path }: Location, reason: string): Error {
  return new Error(
    `${quote(path.toString())} is left as it is, because it could not be put back afterwards: ${reason}. ` +
      'Work in a temp directory, or set restore: false.',
  )
}
