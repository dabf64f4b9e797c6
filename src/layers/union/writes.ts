import { IS_SUPERUSER } from '../../backends/memory/inode.js'
import { placeOf } from '../../fs/follow-path.js'
import { fsError, notAFile } from '../../fs/fs-error.js'
import { unless, type Task, type Tasks } from '../../fs/task.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { copyUp } from './copy-up.js'
import { existing, type Reads } from './reads.js'
import type { Entry, Union } from './union.js'

export function writesOf(union: Union): Omit<Tasks, keyof Reads> {
  const { overlay, marks, mirror } = union

  /** Makes room in the overlay for something new, and gives its path there. */
  function* vacancy(operation: string, { stats, parent, path }: Entry): Task<AbsolutePath> {
    if (stats) throw fsError('EEXIST', operation, path)
    if (parent) yield* copyUp(union, parent)
    return mirror(path)
  }

  function* vacant(operation: string, path: AbsolutePath): Task<AbsolutePath> {
    return yield* vacancy(operation, yield* placeOf(union, operation, path, false))
  }

  function* writable(path: AbsolutePath, emptied: boolean): Task<AbsolutePath> {
    const entry = yield* placeOf(union, 'open', path, true)
    if (!entry.stats) return yield* vacancy('open', entry)
    if (entry.stats.kind !== 'file') throw notAFile(entry.stats.kind, 'open', path)
    assertWritable('open', entry)
    return yield* copyUp(union, entry, { emptied })
  }

  function* own(operation: string, path: AbsolutePath, follow: boolean): Task<AbsolutePath> {
    return yield* copyUp(union, yield* existing(union, operation, path, follow))
  }

  function* touch(directory: Entry): Task<void> {
    const [copy, now] = [yield* copyUp(union, directory), Date.now()]
    yield* unless(['ENOTSUP', 'EPERM'], overlay.setTimes(copy, directory.stats?.atimeMs ?? now, now))
  }

  function* assertEmpty(operation: string, directory: Entry): Task<void> {
    if ((yield* union.list(directory)).length > 0) throw fsError('ENOTEMPTY', operation, directory.path)
  }

  function* remove(entry: Entry): Task<void> {
    const { inOverlay, stats, path, parent } = entry
    if (!inOverlay) yield* touch(parent!)
    else yield* stats?.kind === 'directory' ? overlay.rmdir(mirror(path)) : overlay.unlink(mirror(path))
    countName(entry, -1)
    marks.hide(path)
  }

  /** What is in the base stays where it is, and the marks say where it shows. */
  function* move(moved: Entry, replaced: Entry): Task<void> {
    const { path } = replaced
    yield* copyUp(union, replaced.parent!)
    if (moved.inOverlay) {
      yield* overlay.rename(mirror(moved.path), mirror(path))
      countName(replaced, -1)
    } else {
      yield* touch(moved.parent!)
      yield* replaced.stats ? remove(replaced) : touch(replaced.parent!)
    }
    marks.set(path, { ...marks.at(moved.path), source: moved.source ?? null })
    marks.hide(moved.path)
  }

  return {
    *writeFile(path, bytes, options) {
      const file = yield* options?.exclusive ? vacant('open', path) : writable(path, true)
      yield* overlay.writeFile(file, bytes, options)
    },
    *appendFile(path, bytes) {
      yield* overlay.appendFile(yield* writable(path, false), bytes)
    },
    *mkdir(path, mode) {
      yield* overlay.mkdir(yield* vacant('mkdir', path), mode)
    },
    *rmdir(path) {
      const entry = yield* existing(union, 'rmdir', path, false)
      if (!entry.parent) throw fsError('EBUSY', 'rmdir', path)
      assertWritable('rmdir', entry.parent)
      if (entry.stats.kind !== 'directory') throw fsError('ENOTDIR', 'rmdir', path)
      yield* assertEmpty('rmdir', entry)
      yield* remove(entry)
    },
    *unlink(path) {
      const entry = yield* existing(union, 'unlink', path, false)
      if (entry.parent) assertWritable('unlink', entry.parent)
      if (entry.stats.kind === 'directory') throw notAFile('directory', 'unlink', path)
      yield* remove(entry)
    },
    *rename(from, to) {
      const moved = yield* placeOf(union, 'rename', from, false)
      const replaced = yield* placeOf(union, 'rename', to, false)
      if (!moved.parent || !replaced.parent) throw fsError('EBUSY', 'rename', from)
      if (!moved.stats) throw fsError('ENOENT', 'rename', from)
      if (moved.path.toString() === replaced.path.toString()) {
        if (to.name === moved.path.name) return
        // Another spelling of the same name.
        const { parent } = replaced
        return yield* move(moved, { path: parent.path.child(to.name), parent, stats: undefined })
      }
      if (moved.path.contains(replaced.parent.path)) throw fsError('EINVAL', 'rename', from)
      if (replaced.path.contains(moved.parent.path)) throw fsError('ENOTEMPTY', 'rename', to)
      const { kind, dev, ino } = moved.stats
      if (ino !== undefined && ino === replaced.stats?.ino && dev === replaced.stats.dev) return
      for (const directory of [moved.parent, replaced.parent]) assertWritable('rename', directory)
      const isDirectory = kind === 'directory'
      if (replaced.stats && (replaced.stats.kind === 'directory') !== isDirectory) {
        throw fsError(isDirectory ? 'ENOTDIR' : 'EISDIR', 'rename', to)
      }
      if (isDirectory && !moved.parent.path.equals(replaced.parent.path)) assertWritable('rename', moved)
      if (isDirectory && replaced.stats) yield* assertEmpty('rename', replaced)
      yield* move(moved, replaced)
    },
    *symlink(target, path) {
      yield* overlay.symlink(target, yield* vacant('symlink', path))
    },
    *link(from, path) {
      const original = yield* existing(union, 'link', from, false)
      const added = yield* placeOf(union, 'link', path, false)
      const copy = yield* vacancy('link', added)
      assertWritable('link', added.parent!)
      if (original.stats.kind === 'directory') throw fsError('EPERM', 'link', from)
      yield* overlay.link(yield* copyUp(union, original), copy)
      marks.at(added.path).inode = original.inode
      countName(original, +1)
    },
    *chmod(path, mode) {
      yield* overlay.chmod(yield* own('chmod', path, true), mode)
    },
    *chown(path, uid, gid) {
      yield* overlay.chown(yield* own('chown', path, true), uid, gid)
    },
    *setTimes(path, atimeMs, mtimeMs) {
      yield* overlay.setTimes(yield* own('lutime', path, false), atimeMs, mtimeMs)
    },
  }
}

/** Checks the write permission of an entry that is still in the base. A copy would be ours, so the owner's bit decides. */
function assertWritable(operation: string, { stats, path }: Entry): void {
  if (((stats?.mode ?? 0o200) & 0o200) === 0 && !IS_SUPERUSER) throw fsError('EACCES', operation, path)
}

function countName({ inode }: Entry, change: number): void {
  if (inode?.nlink !== undefined) inode.nlink += change
}
