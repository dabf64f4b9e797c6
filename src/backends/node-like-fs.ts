// oxlint-disable-next-line no-restricted-imports -- Its functions are compared and never called.
import nodeFs from 'node:fs'
import type { FileSystem } from '../fs/file-system.js'
import { fromSync } from '../fs/from-sync.js'
import { fsError } from '../fs/fs-error.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { platformFlavor } from '../path/flavor.js'
import { NodeOperations, type NodeApi } from './node-operations.js'
import { osFs } from './os-fs.js'

/** Anything with the synchronous calls of `node:fs`, such as memfs's `fs` or a `Volume`. */
export interface NodeLike {
  readonly lstatSync: (path: string) => unknown
  readonly readdirSync: (path: string) => unknown
}

/** memfs reads flags by Linux's numbers on every platform. */
export const MEMFS_FLAGS = {
  O_RDONLY: 0,
  O_WRONLY: 1,
  O_RDWR: 2,
  O_CREAT: 0o100,
  O_EXCL: 0o200,
  O_TRUNC: 0o1000,
  O_APPEND: 0o2000,
}

/** The `fs` that memfs makes of a volume names it, so that both count as one filesystem. */
interface MaybeMemfs {
  readonly __vol?: MaybeMemfs
  readonly toJSON?: unknown
}

const adapted = new WeakMap<object, FileSystem>()

export function nodeLikeFs(source: NodeLike): FileSystem {
  const { __vol: volume = source as MaybeMemfs } = source as MaybeMemfs
  const fs = adapted.get(volume) ?? adapt(source as NodeApi, volume)
  adapted.set(volume, fs)
  return fs
}

function adapt(api: NodeApi, volume: MaybeMemfs): FileSystem {
  if (api.openSync === nodeFs.openSync && api.readdirSync === nodeFs.readdirSync) return osFs()
  const volatile = typeof volume.toJSON === 'function'
  const flags = api.constants ?? (volatile ? MEMFS_FLAGS : nodeFs.constants)
  return fromSync(
    {
      name: 'node:fs look-alike',
      flavor: volatile ? 'posix' : platformFlavor,
      volatile,
      looseNames: !volatile && process.platform !== 'linux',
    },
    new CarefulOperations(api, flags),
  )
}

/** Look-alikes, older memfs among them, are apt to lose data on a `rename` that the disk would refuse. */
class CarefulOperations extends NodeOperations {
  /** Older versions of memfs misread past the end of a file, and into anything but a `Buffer`. */
  override readInto(path: AbsolutePath, buffer: Uint8Array, position: number): number {
    const stats = this.stat(path)
    if (stats?.kind !== 'file') return super.readInto(path, buffer, position)
    const length = Math.min(buffer.length, stats.size - position)
    return length > 0
      ? super.readInto(path, Buffer.from(buffer.buffer, buffer.byteOffset, length), position)
      : 0
  }

  /** memfs counts a change of mode as a modification. */
  override chmod(path: AbsolutePath, mode: number): void {
    const before = this.stat(path)
    super.chmod(path, mode)
    if (before?.mtimeMs === undefined || before.mtimeMs === this.stat(path)?.mtimeMs) return
    this.api.utimesSync(path.toString(), new Date(before.atimeMs ?? before.mtimeMs), new Date(before.mtimeMs))
  }

  override rename(from: AbsolutePath, to: AbsolutePath): void {
    const [moved, replaced] = [this.lstat(from), this.lstat(to)]
    if (!moved) throw fsError('ENOENT', 'rename', from)
    const [source, target] = [from, to].map((path) => this.realpath(path.parent).child(path.name))
    if (source!.equals(target!)) return
    if (source!.contains(target!)) throw fsError('EINVAL', 'rename', from)
    if (target!.contains(source!)) throw fsError('ENOTEMPTY', 'rename', to)
    if (replaced && (replaced.kind === 'directory') !== (moved.kind === 'directory')) {
      throw fsError(moved.kind === 'directory' ? 'ENOTDIR' : 'EISDIR', 'rename', to)
    }
    if (replaced?.kind === 'directory') this.rmdir(to)
    if (moved.kind !== 'symlink') return super.rename(from, to)
    if (replaced) this.unlink(to)
    this.symlink(this.readLink(from), to)
    this.unlink(from)
  }
}
