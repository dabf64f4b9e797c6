import type {
  DirectoryEntry,
  EntryKind,
  FileStats,
  SyncOperations,
  WriteOptions,
} from '../../fs/file-system.js'
import { fsError, notAFile } from '../../fs/fs-error.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { asBuffer } from '../../text/decode.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../../text/mode.js'
import {
  isAtOrAbove,
  isSuperuser,
  lookUp,
  may,
  owns,
  parentOf,
  READ,
  SEARCH,
  WRITE,
} from './volume-lookup.js'
import type { Core, Inode, Link, Place } from './volume-lookup.js'
import { withoutAskingForIds } from './volume-owner.js'

const TYPE_BITS = { file: 0o100000, directory: 0o040000, symlink: 0o120000 }
const EVENTS = { create: 0, delete: 1, modify: 2, attributes: 3, move: 4 }

/**
 * Our operations on the inodes of a memfs volume. Its `node:fs` calls part from the disk too often to
 * build on: `rename` follows links and replaces full directories, `chmod` moves mtime, modes bind root.
 */
export class VolumeOperations implements SyncOperations {
  readonly #core: Core

  constructor(core: Core) {
    this.#core = core
  }

  stat(path: AbsolutePath): FileStats | undefined {
    return this.#describe('stat', path, true)
  }

  lstat(path: AbsolutePath): FileStats | undefined {
    return this.#describe('lstat', path, false)
  }

  list(path: AbsolutePath): DirectoryEntry[] {
    const { node, children } = this.#existing('scandir', path, true)
    if (!node.isDirectory()) throw fsError('ENOTDIR', 'scandir', path)
    if (!may(node, READ)) throw fsError('EACCES', 'scandir', path)
    const entries: DirectoryEntry[] = []
    for (const [name, child] of children) {
      if (child && name !== '.' && name !== '..') entries.push({ name, kind: kindOf(child.node) })
    }
    return entries
  }

  readLink(path: AbsolutePath): string {
    const { node } = this.#existing('readlink', path, false)
    if (!node.isSymlink()) throw fsError('EINVAL', 'readlink', path)
    return node.symlink
  }

  realpath(path: AbsolutePath): AbsolutePath {
    let text = ''
    for (let link = this.#existing('realpath', path, true); parentOf(link); link = parentOf(link)!) {
      text = `/${link.name}${text}`
    }
    return AbsolutePath.fromNormalized(text || '/', 'posix')
  }

  readFile(path: AbsolutePath): Uint8Array {
    return this.#readable(path).getBuffer()
  }

  readInto(path: AbsolutePath, buffer: Uint8Array, position: number): number {
    return this.#readable(path).read(asBuffer(buffer), 0, buffer.length, position)
  }

  writeFile(path: AbsolutePath, bytes: Uint8Array, options?: WriteOptions): void {
    const link = this.#writable(path, options)
    link.node.setBuffer(asBuffer(bytes))
    this.#announce('modify', link)
  }

  appendFile(path: AbsolutePath, bytes: Uint8Array): void {
    const link = this.#writable(path)
    if (bytes.length > 0) link.node.write(asBuffer(bytes), 0, bytes.length, link.node.getSize())
    this.#announce('modify', link)
  }

  mkdir(path: AbsolutePath, mode = DEFAULT_DIRECTORY_MODE): void {
    const place = this.#vacant('mkdir', path)
    const inherited = place.directory.node.mode & 0o2000
    this.#add(place, this.#newInode(TYPE_BITS.directory | mode | inherited))
  }

  rmdir(path: AbsolutePath): void {
    const link = this.#removable('rmdir', path)
    if (!link.node.isDirectory()) throw fsError('ENOTDIR', 'rmdir', path)
    if (link.length > 0) throw fsError('ENOTEMPTY', 'rmdir', path)
    this.#drop(link)
  }

  unlink(path: AbsolutePath): void {
    const link = path.name === '' ? this.#core.root : this.#removable('unlink', path)
    if (link.node.isDirectory()) throw notAFile('directory', 'unlink', path)
    this.#drop(link)
  }

  rename(from: AbsolutePath, to: AbsolutePath): void {
    const { directory: source, link: moved } = this.#place('rename', from, false)
    const { directory, name, link: replaced } = this.#place('rename', to, false)
    if (from.name === '' || to.name === '') throw fsError('EBUSY', 'rename', from)
    if (!moved) throw fsError('ENOENT', 'rename', from)
    if (isAtOrAbove(moved, directory)) throw fsError('EINVAL', 'rename', from)
    if (replaced && isAtOrAbove(replaced, source)) throw fsError('ENOTEMPTY', 'rename', to)
    if (replaced?.node === moved.node) return
    if (!may(source.node, WRITE) || !may(directory.node, WRITE)) throw fsError('EACCES', 'rename', from)
    const isDirectory = moved.node.isDirectory()
    if (replaced && replaced.node.isDirectory() !== isDirectory) {
      throw fsError(isDirectory ? 'ENOTDIR' : 'EISDIR', 'rename', to)
    }
    if (isDirectory && source !== directory && !may(moved.node, WRITE))
      throw fsError('EACCES', 'rename', from)
    if (replaced && replaced.length > 0) throw fsError('ENOTEMPTY', 'rename', to)
    if (replaced) this.#drop(replaced)
    const oldSteps = moved.steps
    source.deleteChild(moved)
    moved.name = name
    moved.steps = [...directory.steps, name]
    directory.setChild(name, moved)
    this.#announce('move', moved, oldSteps)
  }

  symlink(target: string, path: AbsolutePath): void {
    if (target === '') throw fsError('ENOENT', 'symlink', path)
    const place = this.#vacant('symlink', path)
    const node = this.#newInode(TYPE_BITS.symlink | 0o777)
    node.symlink = target
    this.#add(place, node)
  }

  link(existing: AbsolutePath, path: AbsolutePath): void {
    const { node } = this.#existing('link', existing, false)
    const place = this.#vacant('link', path)
    if (node.isDirectory()) throw fsError('EPERM', 'link', existing)
    node.nlink++
    this.#add(place, node)
  }

  chmod(path: AbsolutePath, mode: number): void {
    const { node } = this.#owned('chmod', path, true)
    node.mode = (node.mode & ~0o7777) | (mode & 0o7777)
    node.ctime = new Date()
  }

  chown(path: AbsolutePath, uid: number, gid: number): void {
    const { node } = this.#owned('chown', path, true)
    const staysOurs = uid === node.uid && (gid === node.gid || process.getgroups?.().includes(gid))
    if (!staysOurs && !isSuperuser()) throw fsError('EPERM', 'chown', path)
    node.uid = uid
    node.gid = gid
  }

  setTimes(path: AbsolutePath, atimeMs: number, mtimeMs: number): void {
    const { node } = this.#owned('lutime', path, false)
    node.atime = new Date(atimeMs)
    node.mtime = new Date(mtimeMs)
  }

  #describe(operation: string, path: AbsolutePath, follow: boolean): FileStats | undefined {
    const place = lookUp(this.#core.root, path, follow)
    if (place === 'ENOENT' || place === 'ENOTDIR') return undefined
    if (typeof place === 'string') throw fsError(place, operation, path)
    const node = place.link?.node
    return (
      node && {
        kind: kindOf(node),
        size: node.isSymlink() ? Buffer.byteLength(node.symlink) : node.getSize(),
        mode: node.mode & 0o7777,
        mtimeMs: node.mtime.getTime(),
        atimeMs: node.atime.getTime(),
        ctimeMs: node.ctime.getTime(),
        uid: node.uid,
        gid: node.gid,
        ino: node.ino,
        nlink: node.nlink,
      }
    )
  }

  #place(operation: string, path: AbsolutePath, follow: boolean): Place {
    const place = lookUp(this.#core.root, path, follow)
    if (typeof place === 'string') throw fsError(place, operation, path)
    return place
  }

  #existing(operation: string, path: AbsolutePath, follow: boolean): Link {
    const { link } = this.#place(operation, path, follow)
    if (!link) throw fsError('ENOENT', operation, path)
    return link
  }

  #vacant(operation: string, path: AbsolutePath, place = this.#place(operation, path, false)): Place {
    if (place.link) throw fsError('EEXIST', operation, path)
    if (!may(place.directory.node, WRITE | SEARCH)) throw fsError('EACCES', operation, path)
    return place
  }

  #removable(operation: string, path: AbsolutePath): Link {
    const link = this.#existing(operation, path, false)
    const parent = parentOf(link)
    if (!parent) throw fsError('EBUSY', operation, path)
    if (!may(parent.node, WRITE | SEARCH)) throw fsError('EACCES', operation, path)
    return link
  }

  #owned(operation: string, path: AbsolutePath, follow: boolean): Link {
    const link = this.#existing(operation, path, follow)
    if (!owns(link.node) && !isSuperuser()) throw fsError('EPERM', operation, path)
    this.#announce('attributes', link)
    return link
  }

  #readable(path: AbsolutePath): Inode {
    const { node } = this.#existing('open', path, true)
    if (!may(node, READ)) throw fsError('EACCES', 'open', path)
    if (!node.isFile()) throw notAFile(kindOf(node), 'open', path)
    return node
  }

  #writable(path: AbsolutePath, { mode = DEFAULT_FILE_MODE, exclusive = false }: WriteOptions = {}): Link {
    const place = this.#place('open', path, !exclusive)
    if (exclusive || !place.link) {
      return this.#add(this.#vacant('open', path, place), this.#newInode(TYPE_BITS.file | mode))
    }
    if (!place.link.node.isFile()) throw notAFile(kindOf(place.link.node), 'open', path)
    if (!may(place.link.node, WRITE)) throw fsError('EACCES', 'open', path)
    return place.link
  }

  #newInode(mode: number): Inode {
    return withoutAskingForIds(() => this.#core.createNode(mode))
  }

  #add({ directory, name }: Place, node: Inode): Link {
    const link = directory.createChild(name, node)
    this.#announce('create', link)
    return link
  }

  #drop(link: Link): void {
    this.#announce('delete', link)
    link.parent?.deleteChild(link)
    if (link.node.isDirectory() || --link.node.nlink <= 0) this.#core.deleteNode(link.node)
  }

  /** Code under test may be watching the volume. */
  #announce(event: keyof typeof EVENTS, link: Link, oldSteps?: string[]): void {
    this.#core.changes.emit({ type: EVENTS[event], steps: link.steps, node: link.node, link, oldSteps })
  }
}

function kindOf(node: Inode): EntryKind {
  if (node.isFile()) return 'file'
  return node.isDirectory() ? 'directory' : node.isSymlink() ? 'symlink' : 'character-device'
}
