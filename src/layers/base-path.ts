import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { traitsOf, type FileStats, type FileSystem } from '../fs/file-system.js'
import { lookUp, placeOf } from '../fs/follow-path.js'
import { fsError } from '../fs/fs-error.js'
import { tasksOf, type Task, type Tasks } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored } from '../path/flavor.js'
import { InputError } from '../support/errors.js'
import { diskDirectory } from '../support/real-fs.js'
import { quote } from '../text/show.js'
import { layer } from './layer.js'
import { withOwnPaths } from './own-paths.js'
import { Subtree } from './subtree.js'

/**
 * A directory as the root of a filesystem with POSIX paths. Neither `..` nor a symlink leads out.
 * A relative `directory` starts at `process.cwd()` on the disk, and at `/` elsewhere.
 */
export function basePath(source: FileSystemLike, directory: AbsolutePath | string): FileSystem {
  const fs = toFileSystem(source, 'The filesystem given to basePath')
  const root = directoryOn(fs, directory)
  const beneath = tasksOf(fs)
  const subtree = new Subtree(beneath, root)
  return layer({
    traits: {
      ...traitsOf(fs),
      name: `basePath(${fs.name}, ${root.toString()})`,
      flavor: 'posix',
      mirrorsDisk: false,
      locate: (path) => ({ fs, path: subtree.inner(path) }),
    },
    beneath: [fs],
    tasks: withOwnPaths(confined(beneath, subtree)),
  })
}

function directoryOn(fs: FileSystem, directory: AbsolutePath | string): AbsolutePath {
  if (directory instanceof AbsolutePath) {
    if (directory.flavor === fs.flavor) return directory
    throw new InputError(
      `${fs.name} takes ${fs.flavor} paths, and ${quote(directory.toString())} is not one.`,
    )
  }
  if (typeof directory !== 'string')
    throw new InputError('basePath needs a directory, as a string or an AbsolutePath.')
  const start = fs.mirrorsDisk ? diskDirectory.get() : fs.flavor === 'posix' ? '/' : undefined
  const standsAlone = /^file:/i.test(directory) || (fs.flavor === 'posix' && isAnchored(directory, 'posix'))
  if (start === undefined || standsAlone) return AbsolutePath.parse(directory, fs.flavor)
  return AbsolutePath.parse(start, fs.flavor).resolve(directory)
}

function confined(fs: Tasks, subtree: Subtree): Tasks {
  function* entry(operation: string, path: AbsolutePath): Task<AbsolutePath> {
    return (yield* placeOf(subtree, operation, path, false)).inner
  }

  function* target(operation: string, path: AbsolutePath): Task<AbsolutePath> {
    return (yield* placeOf(subtree, operation, path, true)).inner
  }

  function* belowRoot(operation: string, path: AbsolutePath): Task<AbsolutePath> {
    if (path.name === '') throw fsError('EBUSY', operation, path)
    return yield* entry(operation, path)
  }

  function* readLink(inner: AbsolutePath): Task<string> {
    const stored = yield* fs.readLink(inner)
    return subtree.shownTarget(stored) ?? stored
  }

  function* describe(path: AbsolutePath, follow: boolean): Task<FileStats | undefined> {
    const spot = yield* lookUp(subtree, path, follow)
    if (spot?.stats?.kind !== 'symlink') return spot?.stats
    return { ...spot.stats, size: Buffer.byteLength(yield* readLink(spot.inner)) }
  }

  return {
    stat: (path) => describe(path, true),
    lstat: (path) => describe(path, false),
    *list(path) {
      return yield* fs.list(yield* target('scandir', path))
    },
    *readLink(path) {
      return yield* readLink(yield* entry('readlink', path))
    },
    *realpath(path) {
      const spot = yield* placeOf(subtree, 'realpath', path, true)
      if (!spot.stats) throw fsError('ENOENT', 'realpath', path)
      return spot.path
    },
    *readFile(path) {
      return yield* fs.readFile(yield* target('open', path))
    },
    *readInto(path, buffer, position) {
      return yield* fs.readInto(yield* target('open', path), buffer, position)
    },
    *writeFile(path, bytes, options) {
      yield* fs.writeFile(yield* (options?.exclusive ? entry : target)('open', path), bytes, options)
    },
    *appendFile(path, bytes) {
      yield* fs.appendFile(yield* target('open', path), bytes)
    },
    *mkdir(path, mode) {
      yield* fs.mkdir(yield* entry('mkdir', path), mode)
    },
    *rmdir(path) {
      yield* fs.rmdir(yield* belowRoot('rmdir', path))
    },
    *unlink(path) {
      yield* fs.unlink(yield* entry('unlink', path))
    },
    *rename(from, to) {
      yield* fs.rename(yield* belowRoot('rename', from), yield* belowRoot('rename', to))
    },
    *symlink(text, path) {
      if (path.name === '') throw fsError('EEXIST', 'symlink', path)
      const inner = yield* entry('symlink', path)
      yield* fs.symlink(subtree.storedTarget(text), inner)
    },
    *link(existing, path) {
      // On macOS, a hard link to a symlink is made to its target, so that must be inside.
      const { inner, stats } = yield* placeOf(subtree, 'link', existing, process.platform === 'darwin')
      if (!stats) throw fsError('ENOENT', 'link', existing)
      yield* fs.link(inner, yield* entry('link', path))
    },
    *chmod(path, mode) {
      yield* fs.chmod(yield* target('chmod', path), mode)
    },
    *chown(path, uid, gid) {
      yield* fs.chown(yield* target('chown', path), uid, gid)
    },
    *setTimes(path, atimeMs, mtimeMs) {
      yield* fs.setTimes(yield* entry('lutime', path), atimeMs, mtimeMs)
    },
  }
}
