// oxlint-disable-next-line no-restricted-imports -- Only the types are used.
import type * as nodeFs from 'node:fs'
import type { DirectoryEntry, EntryKind, FileStats, SyncOperations, WriteOptions } from '../fs/file-system.js'
import { notAFile } from '../fs/fs-error.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../text/mode.js'
import { nameForSystem, nameFromBytes } from '../text/raw-names.js'

export type NodeApi = typeof nodeFs

const NO_THROW = { throwIfNoEntry: false }
const REPLACEMENT_CHARACTER = '\ufffd'

/** Our operations on the synchronous calls of `node:fs`, or of something shaped like it. */
export class NodeOperations implements SyncOperations {
  protected readonly api: NodeApi
  readonly #flags: NodeApi['constants']
  /** Known only until the synchronous work under way is over. */
  #keepsDefaultMode: string | undefined

  constructor(api: NodeApi, flags: NodeApi['constants']) {
    this.api = api
    this.#flags = flags
  }

  stat(path: AbsolutePath): FileStats | undefined {
    return describe(path, () => this.api.statSync(native(path), NO_THROW))
  }

  lstat(path: AbsolutePath): FileStats | undefined {
    return describe(path, () => this.api.lstatSync(native(path), NO_THROW))
  }

  list(path: AbsolutePath): DirectoryEntry[] {
    const entries = this.api.readdirSync(native(path), { withFileTypes: true })
    if (!entries.some(({ name }) => name.includes(REPLACEMENT_CHARACTER))) {
      return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }))
    }
    return this.api
      .readdirSync(native(path), { withFileTypes: true, encoding: 'buffer' })
      .map((entry) => ({ name: nameFromBytes(entry.name), kind: kindOf(entry) }))
  }

  readLink(path: AbsolutePath): string {
    return nameFromBytes(this.api.readlinkSync(native(path), 'buffer'))
  }

  realpath(path: AbsolutePath): AbsolutePath {
    const real = this.api.realpathSync.native?.(native(path)) ?? this.api.realpathSync(native(path))
    const exact = real.includes(REPLACEMENT_CHARACTER)
      ? this.api.realpathSync.native?.(native(path), 'buffer')
      : undefined
    return AbsolutePath.fromNormalized(exact ? nameFromBytes(exact) : real, path.flavor)
  }

  readFile(path: AbsolutePath): Uint8Array {
    const fd = this.#openFile(path, this.#flags.O_RDONLY)
    try {
      return this.api.readFileSync(fd)
    } finally {
      this.api.closeSync(fd)
    }
  }

  readInto(path: AbsolutePath, buffer: Uint8Array, position: number): number {
    const fd = this.#open(path, this.#flags.O_RDONLY)
    let filled = 0
    try {
      while (filled < buffer.length) {
        const count = this.api.readSync(fd, buffer, filled, buffer.length - filled, position + filled)
        if (count === 0) break
        filled += count
      }
      return filled
    } finally {
      // Pipes and directories refuse a read at a position, and devices give nothing or never end.
      // So a read that found bytes and then an end spares the cost of asking what this is.
      if (filled === 0 || filled === buffer.length) this.#assertFile(fd, path)
      this.api.closeSync(fd)
    }
  }

  writeFile(path: AbsolutePath, bytes: Uint8Array, options?: WriteOptions): void {
    this.#write(path, bytes, this.#flags.O_TRUNC, options)
  }

  appendFile(path: AbsolutePath, bytes: Uint8Array): void {
    this.#write(path, bytes, this.#flags.O_APPEND)
  }

  mkdir(path: AbsolutePath, mode = DEFAULT_DIRECTORY_MODE): void {
    this.api.mkdirSync(native(path), mode)
    const made = this.api.lstatSync(native(path)).mode
    const inherited = made & 0o2000
    if ((made & 0o7777) !== (mode | inherited)) this.api.chmodSync(native(path), mode | inherited)
  }

  rmdir(path: AbsolutePath): void {
    this.api.rmdirSync(native(path))
  }

  unlink(path: AbsolutePath): void {
    try {
      this.api.unlinkSync(native(path))
    } catch (error) {
      // macOS and Windows say EPERM for a directory.
      throw codeOf(error) === 'EPERM' && this.lstat(path)?.kind === 'directory'
        ? notAFile('directory', 'unlink', path)
        : error
    }
  }

  rename(from: AbsolutePath, to: AbsolutePath): void {
    this.api.renameSync(native(from), native(to))
  }

  symlink(target: string, path: AbsolutePath): void {
    this.api.symlinkSync(nameForSystem(target), native(path))
  }

  link(existing: AbsolutePath, path: AbsolutePath): void {
    this.api.linkSync(native(existing), native(path))
  }

  chmod(path: AbsolutePath, mode: number): void {
    this.api.chmodSync(native(path), mode)
  }

  chown(path: AbsolutePath, uid: number, gid: number): void {
    this.api.chownSync(native(path), uid, gid)
  }

  setTimes(path: AbsolutePath, atimeMs: number, mtimeMs: number): void {
    this.api.lutimesSync(native(path), timestamp(atimeMs), timestamp(mtimeMs))
  }

  /** Without blocking: a named pipe would wait for its other end for ever. */
  #open(path: AbsolutePath, flags: number, mode?: number): number {
    try {
      return this.api.openSync(native(path), flags | (this.#flags.O_NONBLOCK ?? 0), mode)
    } catch (error) {
      const kind = codeOf(error) === 'ENXIO' ? this.stat(path)?.kind : undefined
      throw kind ? notAFile(kind, 'open', path) : error
    }
  }

  #openFile(path: AbsolutePath, flags: number, mode?: number): number {
    const fd = this.#open(path, flags, mode)
    this.#assertFile(fd, path)
    return fd
  }

  /** Closes the descriptor if it throws. */
  #assertFile(fd: number, path: AbsolutePath): void {
    const kind = kindOf(this.api.fstatSync(fd))
    if (kind === 'file') return
    this.api.closeSync(fd)
    throw notAFile(kind, 'open', path)
  }

  #write(path: AbsolutePath, bytes: Uint8Array, flag: number, options: WriteOptions = {}): void {
    const { O_WRONLY, O_CREAT, O_EXCL } = this.#flags
    const { mode = DEFAULT_FILE_MODE, exclusive } = options
    let fd: number
    let isNew = true
    try {
      fd = this.api.openSync(native(path), O_WRONLY | O_CREAT | O_EXCL, mode | 0o200)
    } catch (error) {
      if (exclusive || codeOf(error) !== 'EEXIST') throw error
      isNew = this.stat(path) === undefined
      fd = this.#openFile(path, O_WRONLY | O_CREAT | flag, mode | 0o200)
    }
    try {
      for (let written = 0; written < bytes.length;) {
        written += this.api.writeSync(fd, bytes, written, Math.min(bytes.length - written, 2 ** 30))
      }
      if (isNew) this.#ensureMode(fd, path, mode)
    } finally {
      this.api.closeSync(fd)
    }
  }

  /** The umask or a directory's ACL may have taken bits away. One look serves a whole loop of writes there. */
  #ensureMode(fd: number, path: AbsolutePath, mode: number): void {
    const directory = path.toString().slice(0, -path.name.length)
    if (mode === DEFAULT_FILE_MODE && directory === this.#keepsDefaultMode) return
    if (mode === DEFAULT_FILE_MODE && (this.api.fstatSync(fd).mode & 0o7777) === mode) {
      this.#keepsDefaultMode = directory
      void Promise.resolve().then(() => (this.#keepsDefaultMode = undefined))
    } else this.api.fchmodSync(fd, mode)
  }
}

function native(path: AbsolutePath): string | Buffer {
  return nameForSystem(path.toString())
}

/** Node cuts seconds off at the microsecond, so aim at its middle; and it takes a negative number for "now". */
function timestamp(ms: number): number | Date {
  const whole = Math.floor(ms)
  return ms < 0 ? new Date(ms) : (whole * 1000 + Math.floor((ms - whole) * 1000) + 0.5) / 1e6
}

function describe(path: AbsolutePath, look: () => nodeFs.Stats | undefined): FileStats | undefined {
  try {
    const stats = look()
    if (!stats) return undefined
    const { size, mtimeMs, atimeMs, ctimeMs, uid, gid, dev, ino, nlink } = stats
    const [kind, mode] = [kindOf(stats), stats.mode & 0o7777]
    const found = { kind, size, mode, mtimeMs, atimeMs, ctimeMs, uid, gid, dev, ino, nlink }
    return path.flavor === 'win32' ? { ...found, mode: assumedMode(kind, mode), isModeAssumed: true } : found
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined
    throw error
  }
}

/** Windows has only a read-only flag. Node makes 0666 or 0444 of it, which elsewhere would close a directory. */
function assumedMode(kind: EntryKind, reported: number): number {
  if (kind === 'symlink') return 0o777
  const usual = kind === 'directory' ? DEFAULT_DIRECTORY_MODE : DEFAULT_FILE_MODE
  return reported & 0o200 ? usual : usual & ~0o200
}

function kindOf(entry: nodeFs.Stats | nodeFs.Dirent<string | Buffer>): EntryKind {
  if (entry.isFile()) return 'file'
  if (entry.isDirectory()) return 'directory'
  if (entry.isSymbolicLink()) return 'symlink'
  if (entry.isFIFO()) return 'pipe'
  if (entry.isSocket()) return 'socket'
  return entry.isBlockDevice() ? 'block-device' : 'character-device'
}
