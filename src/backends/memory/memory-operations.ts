import type { DirectoryEntry, FileStats, SyncOperations, WriteOptions } from '../../fs/file-system.js'
import { followPath, type DeadEnd, type View } from '../../fs/follow-path.js'
import { fsError, notAFile } from '../../fs/fs-error.js'
import { runSync } from '../../fs/task.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../../text/mode.js'
import { Inode, IS_SUPERUSER, READ, SEARCH, WRITE } from './inode.js'

/** A name in a directory. `stats` is the inode that has the name, if any. */
interface Place {
  readonly parent: Taken | undefined
  readonly name: string
  readonly stats: Inode | undefined
}

type Taken = Place & { readonly stats: Inode }

const MAX_NAME_BYTES = 255

/** Our operations on a tree of inodes. Each makes its checks in Linux's order, to fail with Linux's code. */
export class MemoryOperations implements SyncOperations {
  #lastIno = 0
  readonly #root: Taken = {
    parent: undefined,
    name: '',
    stats: this.#newInode('directory', DEFAULT_DIRECTORY_MODE),
  }

  constructor() {
    // The root has no name, but its ".." links to itself.
    this.#root.stats.nlink++
  }

  stat(path: AbsolutePath): FileStats | undefined {
    return this.#describe('stat', path, true)
  }

  lstat(path: AbsolutePath): FileStats | undefined {
    return this.#describe('lstat', path, false)
  }

  list(path: AbsolutePath): DirectoryEntry[] {
    const node = this.#existing('scandir', path, true).stats
    if (!node.children) throw fsError('ENOTDIR', 'scandir', path)
    if (!node.allows(READ)) throw fsError('EACCES', 'scandir', path)
    const entries: DirectoryEntry[] = []
    for (const [name, { kind }] of node.children) entries.push({ name, kind })
    return entries
  }

  readLink(path: AbsolutePath): string {
    const node = this.#existing('readlink', path, false).stats
    if (node.kind !== 'symlink') throw fsError('EINVAL', 'readlink', path)
    return node.target
  }

  realpath(path: AbsolutePath): AbsolutePath {
    let text = ''
    for (let place = this.#existing('realpath', path, true); place.parent; place = place.parent) {
      text = `/${place.name}${text}`
    }
    return AbsolutePath.fromNormalized(text || '/', 'posix')
  }

  readFile(path: AbsolutePath): Uint8Array {
    return Buffer.from(this.#readable(path).read())
  }

  readInto(path: AbsolutePath, buffer: Uint8Array, position: number): number {
    return this.#readable(path).read().subarray(position).copy(buffer)
  }

  writeFile(path: AbsolutePath, bytes: Uint8Array, options?: WriteOptions): void {
    this.#writable(path, options).write(bytes)
  }

  appendFile(path: AbsolutePath, bytes: Uint8Array): void {
    this.#writable(path).append(bytes)
  }

  mkdir(path: AbsolutePath, mode = DEFAULT_DIRECTORY_MODE): void {
    const place = this.#vacant('mkdir', path)
    const inheritedSetgid = place.parent!.stats.mode & 0o2000
    add(place, this.#newInode('directory', mode | inheritedSetgid))
  }

  rmdir(path: AbsolutePath): void {
    const place = this.#removable('rmdir', path)
    if (!place.stats.children) throw fsError('ENOTDIR', 'rmdir', path)
    if (place.stats.children.size > 0) throw fsError('ENOTEMPTY', 'rmdir', path)
    remove(place)
  }

  unlink(path: AbsolutePath): void {
    const place = path.name === '' ? this.#root : this.#removable('unlink', path)
    if (place.stats.kind === 'directory') throw notAFile('directory', 'unlink', path)
    remove(place)
  }

  rename(from: AbsolutePath, to: AbsolutePath): void {
    const source = this.#place('rename', from, false)
    const destination = this.#place('rename', to, false)
    if (!source.parent || !destination.parent) throw fsError('EBUSY', 'rename', from)
    const [moved, replaced] = [source.stats, destination.stats]
    const [oldDirectory, newDirectory] = [source.parent.stats, destination.parent.stats]
    if (!moved) throw fsError('ENOENT', 'rename', from)
    if (isAbove(moved, destination)) throw fsError('EINVAL', 'rename', from)
    if (replaced && isAbove(replaced, source)) throw fsError('ENOTEMPTY', 'rename', to)
    if (replaced === moved) return
    if (!oldDirectory.allows(WRITE) || !newDirectory.allows(WRITE)) throw fsError('EACCES', 'rename', from)
    const isDirectory = moved.kind === 'directory'
    if (replaced && (replaced.kind === 'directory') !== isDirectory) {
      throw fsError(isDirectory ? 'ENOTDIR' : 'EISDIR', 'rename', to)
    }
    if (isDirectory && oldDirectory !== newDirectory && !moved.allows(WRITE))
      throw fsError('EACCES', 'rename', from)
    if (replaced?.children?.size) throw fsError('ENOTEMPTY', 'rename', to)
    if (replaced) newDirectory.removeChild(destination.name, replaced)
    oldDirectory.removeChild(source.name, moved)
    newDirectory.addChild(destination.name, moved)
  }

  symlink(target: string, path: AbsolutePath): void {
    if (target === '') throw fsError('ENOENT', 'symlink', path)
    add(this.#vacant('symlink', path), this.#newInode('symlink', 0o777)).target = target
  }

  link(existing: AbsolutePath, path: AbsolutePath): void {
    const node = this.#existing('link', existing, false).stats
    const place = this.#vacant('link', path)
    if (node.kind === 'directory') throw fsError('EPERM', 'link', existing)
    add(place, node)
  }

  chmod(path: AbsolutePath, mode: number): void {
    const node = this.#owned('chmod', path, true)
    node.mode = mode & 0o7777
    node.ctimeMs = Date.now()
  }

  chown(path: AbsolutePath, uid: number, gid: number): void {
    const node = this.#owned('chown', path, true)
    const staysOurs = uid === node.uid && (gid === node.gid || process.getgroups?.().includes(gid))
    if (!staysOurs && !IS_SUPERUSER) throw fsError('EPERM', 'chown', path)
    node.uid = uid
    node.gid = gid
    node.ctimeMs = Date.now()
  }

  setTimes(path: AbsolutePath, atimeMs: number, mtimeMs: number): void {
    const node = this.#owned('lutime', path, false)
    node.atimeMs = Math.trunc(atimeMs)
    node.mtimeMs = Math.trunc(mtimeMs)
    node.ctimeMs = Date.now()
  }

  #follow(operation: string, path: AbsolutePath, followLast: boolean): Place | DeadEnd {
    return runSync(followPath(new Lookup(this.#root, operation, path), path, followLast))
  }

  #describe(operation: string, path: AbsolutePath, follow: boolean): FileStats | undefined {
    const place = this.#follow(operation, path, follow)
    if (place === 'ELOOP') throw fsError(place, operation, path)
    return typeof place === 'string' ? undefined : place.stats?.stats()
  }

  #place(operation: string, path: AbsolutePath, follow: boolean): Place {
    const place = this.#follow(operation, path, follow)
    if (typeof place === 'string') throw fsError(place, operation, path)
    return place
  }

  #existing(operation: string, path: AbsolutePath, follow: boolean): Taken {
    const place = this.#place(operation, path, follow)
    if (!place.stats) throw fsError('ENOENT', operation, path)
    return place as Taken
  }

  #vacant(operation: string, path: AbsolutePath, place = this.#place(operation, path, false)): Place {
    if (place.stats) throw fsError('EEXIST', operation, path)
    if (!place.parent!.stats.allows(WRITE | SEARCH)) throw fsError('EACCES', operation, path)
    return place
  }

  #removable(operation: string, path: AbsolutePath): Taken {
    const place = this.#existing(operation, path, false)
    if (!place.parent) throw fsError('EBUSY', operation, path)
    if (!place.parent.stats.allows(WRITE | SEARCH)) throw fsError('EACCES', operation, path)
    return place
  }

  #owned(operation: string, path: AbsolutePath, follow: boolean): Inode {
    const node = this.#existing(operation, path, follow).stats
    if (!node.isOurs) throw fsError('EPERM', operation, path)
    return node
  }

  #readable(path: AbsolutePath): Inode {
    const node = this.#existing('open', path, true).stats
    if (!node.allows(READ)) throw fsError('EACCES', 'open', path)
    if (node.kind !== 'file') throw notAFile(node.kind, 'open', path)
    return node
  }

  #writable(path: AbsolutePath, { mode = DEFAULT_FILE_MODE, exclusive = false }: WriteOptions = {}): Inode {
    const place = this.#place('open', path, !exclusive)
    const node = place.stats
    if (exclusive || !node) return add(this.#vacant('open', path, place), this.#newInode('file', mode))
    if (node.kind !== 'file') throw notAFile(node.kind, 'open', path)
    if (!node.allows(WRITE)) throw fsError('EACCES', 'open', path)
    return node
  }

  #newInode(kind: Inode['kind'], mode: number): Inode {
    return new Inode(kind, mode, ++this.#lastIno)
  }
}

/** The inodes as `followPath` reads them, for one operation. */
class Lookup implements View<Place> {
  readonly #root: Place
  readonly #operation: string
  readonly #path: AbsolutePath

  constructor(root: Place, operation: string, path: AbsolutePath) {
    this.#root = root
    this.#operation = operation
    this.#path = path
  }

  root(): Place {
    return this.#root
  }

  beforeSearch(directory: Place): void {
    if (!directory.stats!.allows(SEARCH)) throw fsError('EACCES', this.#operation, this.#path)
  }

  child(parent: Taken, name: string): Place {
    const stats = parent.stats.children!.get(name)
    if (!stats && Buffer.byteLength(name) > MAX_NAME_BYTES)
      throw fsError('ENAMETOOLONG', this.#operation, this.#path)
    return { parent, name, stats }
  }

  target(link: Place): string {
    return link.stats!.target
  }
}

function add({ parent, name }: Place, node: Inode): Inode {
  parent!.stats.addChild(name, node)
  return node
}

function remove({ parent, name, stats }: Taken): void {
  parent!.stats.removeChild(name, stats)
}

function isAbove(directory: Inode, { parent }: Place): boolean {
  return parent !== undefined && (parent.stats === directory || isAbove(directory, parent))
}
