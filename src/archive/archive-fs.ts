import {
  READ_OPERATIONS,
  WRITE_OPERATIONS,
  type FileSystem,
  type Location,
  type Operations,
  type SyncOperations,
} from '../fs/file-system.js'
import { fsError } from '../fs/fs-error.js'
import { AbsolutePath, POSIX_ROOT } from '../path/absolute-path.js'
import { InputError, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { limitsFrom, type ArchiveLimits, type Limits } from './limits.js'
import { readArchive } from './read-archive.js'
import { unpacked, type Reads } from './unpacked.js'

type Call = (...args: unknown[]) => unknown

/** A zip, tar or tar.gz as a read-only filesystem. It is read, and checked, on first use. */
export function archiveFs(archive: Location, limits?: ArchiveLimits): FileSystem {
  if (!(archive?.path instanceof AbsolutePath)) {
    throw new InputError('archiveFs takes an FsPath, as in archiveFs(new FsPath(osFs(), "/path/to/a.zip")).')
  }
  const contents = new Contents(archive, limitsFrom(limits))
  const sync: Record<string, Call> = {}
  const promised: Record<string, Call> = {}
  for (const name of READ_OPERATIONS) {
    sync[name] = (...args) => (contents.now()[name] as Call)(...args)
    promised[name] = async (...args) => ((await contents.soon())[name] as Call)(...args)
  }
  for (const name of WRITE_OPERATIONS) {
    const refuse: Call = (...args) => {
      throw fsError(
        'EROFS',
        name,
        args.findLast((arg) => arg instanceof AbsolutePath)!,
      )
    }
    sync[name] = refuse
    promised[name] = async (...args) => refuse(...args)
  }
  return {
    ...(promised as unknown as Operations),
    name: `archive ${archive.path.toString()} on ${archive.fs.name}`,
    flavor: 'posix',
    volatile: true,
    get sync() {
      return contents.isAtHand ? (sync as unknown as SyncOperations) : undefined
    },
    refresh() {
      contents.forget()
      archive.fs.refresh?.()
    },
    async close() {
      contents.forget()
      await archive.fs.close?.()
    },
  }
}

/** @internal Reads the archive at once. Closing it leaves the archive's filesystem open for other steps. */
export async function loadedArchiveFs(archive: Location, limits?: ArchiveLimits): Promise<FileSystem> {
  const fs = archiveFs(archive, limits)
  await fs.stat(POSIX_ROOT)
  return { ...fs, close: undefined, refresh: undefined }
}

/** Caches an archive's contents. A failure is not cached, because a later step may write the archive. */
class Contents {
  readonly #archive: Location
  readonly #limits: Limits
  #reads: Reads | undefined
  #loading: Promise<Reads> | undefined

  constructor(archive: Location, limits: Limits) {
    this.#archive = archive
    this.#limits = limits
  }

  get isAtHand(): boolean {
    return this.#reads !== undefined || nearestSync(this.#archive).fs.sync !== undefined
  }

  now(): Reads {
    if (this.#reads) return this.#reads
    try {
      const { fs, path } = nearestSync(this.#archive)
      if (!fs.sync) throw new Error(`${fs.name} has no synchronous calls`)
      return this.#keep(fs.sync.readFile(path))
    } catch (error) {
      return this.#fail(error)
    }
  }

  soon(): Reads | Promise<Reads> {
    const { fs, path } = this.#archive
    return (
      this.#reads ??
      (this.#loading ??= fs
        .readFile(path)
        .then((bytes) => this.#keep(bytes))
        .catch((error: unknown) => this.#fail(error))
        .finally(() => (this.#loading = undefined)))
    )
  }

  forget(): void {
    this.#reads = undefined
  }

  #keep(bytes: Uint8Array): Reads {
    return (this.#reads = unpacked(readArchive(bytes, this.#archive.path.name, this.#limits)))
  }

  /** Drops the cause's code, or a missing archive's `ENOENT` would pass a check that a file in it is absent. */
  #fail(cause: unknown): never {
    const archive = quote(this.#archive.path.toString())
    throw new Error(`Cannot read the archive ${archive}: ${messageOf(cause)}.`, { cause })
  }
}

/** A scenario's undo layer has no synchronous calls, but what lies beneath it may. */
function nearestSync(location: Location): Location {
  const { fs, path } = location
  return fs.sync || !fs.locate ? location : nearestSync(fs.locate(path))
}
