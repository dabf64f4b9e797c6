import type { FileStats } from '../../fs/file-system.js'
import { fsError, KIND_NAMES } from '../../fs/fs-error.js'
import { unless, type Task, type Tasks } from '../../fs/task.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../../text/mode.js'
import { copyFile } from '../mirror.js'
import type { Inode } from './marks.js'
import { TWINS_DIRECTORY, type Entry, type Union } from './union.js'

const CANNOT = ['ENOTSUP', 'EPERM']

/**
 * Gives the overlay its own copy of an entry, and of the directories above, so that it can be changed there.
 * Nothing looks different afterwards, unless the copy is `emptied`. Returns the path in the overlay.
 */
export function* copyUp(union: Union, entry: Entry, { emptied = false } = {}): Task<AbsolutePath> {
  const { overlay } = union
  const copy = union.mirror(entry.path)
  if (entry.inOverlay || (yield* overlay.lstat(copy))) return copy
  if (entry.parent) yield* copyUp(union, entry.parent)
  yield* unnoticed(overlay, copy.parent, duplicate(union, entry, copy, emptied))
  const { inode } = entry
  if (!inode) return copy
  union.marks.at(entry.path).inode = inode
  if (inode.nlink !== undefined && !inode.twin)
    yield* unnoticed(overlay, copy.root, share(overlay, inode, copy))
  return copy
}

function* duplicate(union: Union, entry: Entry, copy: AbsolutePath, emptied: boolean): Task<void> {
  const { base, overlay } = union
  const [source, stats] = [entry.source!, entry.stats!]
  if (entry.inode?.twin) return yield* overlay.link(entry.inode.twin, copy)
  try {
    if (stats.kind === 'directory') yield* overlay.mkdir(copy)
    else if (stats.kind === 'symlink') yield* overlay.symlink(yield* base.readLink(source), copy)
    else if (stats.kind !== 'file')
      throw fsError('ENOTSUP', 'copy', entry.path, `it is ${KIND_NAMES[stats.kind]}`)
    else if (emptied) yield* overlay.writeFile(copy, new Uint8Array())
    else yield* copyFile(base, source, overlay, copy, stats.size)
    if (stats.kind !== 'symlink') yield* copyRights(overlay, copy, stats)
    yield* copyTimes(overlay, copy, stats)
  } catch (error) {
    // Half a copy would hide the whole original.
    if (yield* overlay.lstat(copy))
      yield* stats.kind === 'directory' ? overlay.rmdir(copy) : overlay.unlink(copy)
    throw error
  }
}

/** Lets the file's other names in the base find the copy, whatever becomes of this name. */
function* share(overlay: Tasks, inode: Inode, copy: AbsolutePath): Task<void> {
  const directory = copy.root.child(TWINS_DIRECTORY)
  const twin = directory.child(Math.random().toString(36).slice(2))
  yield* unless(['EEXIST'], overlay.mkdir(directory))
  yield* unless(['ENOTSUP'], overlay.link(copy, twin))
  if (yield* overlay.lstat(twin)) inode.twin = twin
}

/** Adds to a directory whatever its mode, and leaves its times as they were. */
function* unnoticed(overlay: Tasks, directory: AbsolutePath, addition: Task<void>): Task<void> {
  const stats = yield* overlay.lstat(directory)
  if (!stats) {
    yield* overlay.mkdir(directory)
    return yield* addition
  }
  const { mode = 0o700 } = stats
  const isLocked = (mode & 0o300) !== 0o300
  if (isLocked) yield* unless(CANNOT, overlay.chmod(directory, mode | 0o300))
  try {
    yield* addition
  } finally {
    if (isLocked) yield* unless(CANNOT, overlay.chmod(directory, mode))
    yield* copyTimes(overlay, directory, stats)
  }
}

function* copyRights(overlay: Tasks, copy: AbsolutePath, { kind, mode, uid, gid }: FileStats): Task<void> {
  // Only the superuser can give a file away; anyone else gets the copy as their own.
  if (uid !== undefined && gid !== undefined)
    yield* unless([...CANNOT, 'EINVAL'], overlay.chown(copy, uid, gid))
  const usual = kind === 'directory' ? DEFAULT_DIRECTORY_MODE : DEFAULT_FILE_MODE
  yield* unless(['ENOTSUP'], overlay.chmod(copy, mode ?? usual))
}

function* copyTimes(overlay: Tasks, copy: AbsolutePath, { atimeMs, mtimeMs }: FileStats): Task<void> {
  if (mtimeMs !== undefined) yield* unless(CANNOT, overlay.setTimes(copy, atimeMs ?? mtimeMs, mtimeMs))
}
