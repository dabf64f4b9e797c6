import type { AbsolutePath } from '../path/absolute-path.js'
import type { PathFlavor } from '../path/flavor.js'

export type EntryKind =
  | 'file'
  | 'directory'
  | 'symlink'
  | 'pipe'
  | 'socket'
  | 'block-device'
  | 'character-device'

export interface DirectoryEntry {
  readonly name: string
  readonly kind: EntryKind
}

/** A backend leaves out the fields that it does not know. */
export interface FileStats {
  readonly kind: EntryKind
  readonly size: number
  /** Permission bits with setuid, setgid and sticky: at most 0o7777. */
  readonly mode?: number
  /** Only whether `mode` lets the owner write is known, as on Windows. The other bits serve copies, not checks. */
  readonly isModeAssumed?: boolean
  readonly mtimeMs?: number
  readonly atimeMs?: number
  readonly ctimeMs?: number
  readonly uid?: number
  readonly gid?: number
  readonly dev?: number
  readonly ino?: number
  readonly nlink?: number
}

export interface WriteOptions {
  /** For a new file, whatever the umask: 0o644 by default. A file that exists keeps its mode. */
  readonly mode?: number
  /** Fail with `EEXIST` if anything is there, a link included. */
  readonly exclusive?: boolean
}

/**
 * The operations of a filesystem, as they are when called synchronously. Each acts on one entry and fails
 * with the code that Linux would give, or with `ENOTSUP` if the backend cannot do it.
 */
export interface SyncOperations {
  /** Follows links. Undefined is evidence that nothing is there (`ENOENT`, `ENOTDIR`); doubt is an error. */
  stat(path: AbsolutePath): FileStats | undefined
  /** As `stat`, but describes a link itself. */
  lstat(path: AbsolutePath): FileStats | undefined
  /** In any order. */
  list(path: AbsolutePath): DirectoryEntry[]
  readLink(path: AbsolutePath): string
  realpath(path: AbsolutePath): AbsolutePath
  /** Fails at once with `EINVAL` on a pipe or device, as do the other reads and writes. */
  readFile(path: AbsolutePath): Uint8Array
  /** Fills `buffer` from `position` on and returns the count, which falls short only at the file's end. */
  readInto(path: AbsolutePath, buffer: Uint8Array, position: number): number
  /** The caller may reuse `bytes` once the call is over. */
  writeFile(path: AbsolutePath, bytes: Uint8Array, options?: WriteOptions): void
  /** Makes the file if it is missing. */
  appendFile(path: AbsolutePath, bytes: Uint8Array): void
  /** One level. The mode is 0o755 by default, whatever the umask; a backend without modes ignores it. */
  mkdir(path: AbsolutePath, mode?: number): void
  rmdir(path: AbsolutePath): void
  unlink(path: AbsolutePath): void
  rename(from: AbsolutePath, to: AbsolutePath): void
  symlink(target: string, path: AbsolutePath): void
  link(existing: AbsolutePath, path: AbsolutePath): void
  chmod(path: AbsolutePath, mode: number): void
  chown(path: AbsolutePath, uid: number, gid: number): void
  /** Does not follow a link. */
  setTimes(path: AbsolutePath, atimeMs: number, mtimeMs: number): void
}

export type Operations = {
  readonly [Name in keyof SyncOperations]: (
    ...args: Parameters<SyncOperations[Name]>
  ) => Promise<ReturnType<SyncOperations[Name]>>
}

export interface Location {
  readonly fs: FileSystem
  readonly path: AbsolutePath
}

export interface FileSystemTraits {
  /** Says which storage this is, in messages and in the undo journal. It holds no secret. */
  readonly name: string
  readonly flavor: PathFlavor
  /** How many requests are worth having in flight. 1 by default. */
  readonly concurrency?: number
  /** How many bytes of a large file to write at once. 1 MiB by default. */
  readonly chunkSize?: number
  /** What is written dies with the process. */
  readonly volatile?: boolean
  /** Paths name what they name on the disk, so a scenario starts in `$TEST_DIR` and not in `/`. */
  readonly mirrorsDisk?: boolean
  /** A lookup may find a name that differs in letter case or Unicode normal form. */
  readonly looseNames?: boolean
  /** For a storage that lists some entries under a substitute name: a relative path as it is really spelled. */
  readonly storedName?: (listed: string) => string
  /** Runs operations that belong together. Until they end, the storage may reuse answers and put off upkeep. */
  readonly batch?: (work: () => Promise<void>) => Promise<void>
  /** For a layer that passes reads and writes down: where it keeps this path. */
  readonly locate?: (path: AbsolutePath) => Location
  /** For a layer that caches: the storage beneath was changed directly, so the cache must be dropped. */
  readonly refresh?: () => void
  /** Releases connections. A later call connects afresh. */
  readonly close?: () => Promise<void>
}

/** Storage for files: the disk, memory, a server, or a layer over one of those. */
export interface FileSystem extends Operations, FileSystemTraits {
  /** The same operations without promises, where everything beneath is local. */
  readonly sync?: SyncOperations
}

export const READ_OPERATIONS = [
  'stat',
  'lstat',
  'list',
  'readLink',
  'realpath',
  'readFile',
  'readInto',
] as const

export const WRITE_OPERATIONS = [
  'writeFile',
  'appendFile',
  'mkdir',
  'rmdir',
  'unlink',
  'rename',
  'symlink',
  'link',
  'chmod',
  'chown',
  'setTimes',
] as const

export const OPERATIONS = [...READ_OPERATIONS, ...WRITE_OPERATIONS] satisfies (keyof SyncOperations)[]

export function traitsOf(fs: FileSystem): FileSystemTraits {
  const { name, flavor, concurrency, chunkSize, volatile, mirrorsDisk, looseNames, storedName, batch } = fs
  return { name, flavor, concurrency, chunkSize, volatile, mirrorsDisk, looseNames, storedName, batch }
}

export function inBatch(fs: FileSystem, work: () => Promise<void>): Promise<void> {
  return fs.batch ? fs.batch(work) : work()
}

export function concurrencyOf(...filesystems: FileSystem[]): number {
  return Math.max(...filesystems.map((fs) => fs.concurrency ?? 1))
}
