import type { FileStats } from '../../fs/file-system.js'

export const READ = 4
export const WRITE = 2
export const SEARCH = 1

/** Read once, because each read is a system call. Windows has no ids, so its files belong to 0. */
const USER = { uid: process.geteuid?.(), gid: process.getegid?.() }

export const IS_SUPERUSER = USER.uid === 0

const NO_BYTES = Buffer.alloc(0)

/** Whether this process may read, write or search an entry. */
export function modeAllows(entry: { mode: number; uid: number; gid?: number }, access: number): boolean {
  const shift = entry.uid === (USER.uid ?? 0) ? 6 : entry.gid === USER.gid ? 3 : 0
  return IS_SUPERUSER || ((entry.mode >> shift) & access) === access
}

/** A file, directory or symlink. Hard links are the same inode under several names. */
export class Inode {
  readonly kind: 'file' | 'directory' | 'symlink'
  readonly ino: number
  /** Only a directory has them. */
  readonly children: Map<string, Inode> | undefined
  target = ''
  mode: number
  uid = USER.uid ?? 0
  gid = USER.gid ?? 0
  nlink: number
  atimeMs = Date.now()
  mtimeMs = this.atimeMs
  ctimeMs = this.atimeMs
  /** Longer than the content after an append, so that many appends do not each copy the file. */
  #buffer = NO_BYTES
  #size = 0

  constructor(kind: Inode['kind'], mode: number, ino: number) {
    this.kind = kind
    this.mode = mode & 0o7777
    this.ino = ino
    this.children = kind === 'directory' ? new Map() : undefined
    // A directory's "." is a link too.
    this.nlink = kind === 'directory' ? 1 : 0
  }

  get isOurs(): boolean {
    return IS_SUPERUSER || this.uid === (USER.uid ?? 0)
  }

  allows(access: number): boolean {
    return modeAllows(this, access)
  }

  stats(): FileStats {
    const { kind, mode, mtimeMs, atimeMs, ctimeMs, uid, gid, ino, nlink } = this
    const size = kind === 'symlink' ? Buffer.byteLength(this.target) : this.#size
    return { kind, size, mode, mtimeMs, atimeMs, ctimeMs, uid, gid, ino, nlink }
  }

  /** The content itself, which the caller must copy. */
  read(): Buffer {
    this.atimeMs = Date.now()
    return this.#buffer.subarray(0, this.#size)
  }

  write(bytes: Uint8Array): void {
    this.#buffer = Buffer.from(bytes)
    this.#size = bytes.length
    this.#touch()
  }

  append(bytes: Uint8Array): void {
    if (bytes.length === 0) return
    const size = this.#size + bytes.length
    if (size > this.#buffer.length)
      this.#buffer = Buffer.concat([this.#buffer], Math.max(size, 2 * this.#size))
    this.#buffer.set(bytes, this.#size)
    this.#size = size
    this.#touch()
  }

  addChild(name: string, child: Inode): void {
    this.children!.set(name, child)
    this.#countLinks(child, 1)
  }

  removeChild(name: string, child: Inode): void {
    this.children!.delete(name)
    this.#countLinks(child, -1)
  }

  #countLinks(child: Inode, change: number): void {
    child.nlink += change
    // A subdirectory's ".." links to this directory.
    if (child.kind === 'directory') this.nlink += change
    this.#touch()
    child.ctimeMs = this.ctimeMs
  }

  #touch(): void {
    this.mtimeMs = this.ctimeMs = Date.now()
  }
}
