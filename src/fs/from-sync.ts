import type { FileSystem, FileSystemTraits, SyncOperations } from './file-system.js'

/** A filesystem from synchronous operations, which for small local files beat the thread pool by far. */
export function fromSync(traits: FileSystemTraits, sync: SyncOperations): FileSystem {
  return {
    sync,
    stat: async (path) => sync.stat(path),
    lstat: async (path) => sync.lstat(path),
    list: async (path) => sync.list(path),
    readLink: async (path) => sync.readLink(path),
    realpath: async (path) => sync.realpath(path),
    readFile: async (path) => sync.readFile(path),
    readInto: async (path, buffer, position) => sync.readInto(path, buffer, position),
    writeFile: async (path, bytes, options) => sync.writeFile(path, bytes, options),
    appendFile: async (path, bytes) => sync.appendFile(path, bytes),
    mkdir: async (path, mode) => sync.mkdir(path, mode),
    rmdir: async (path) => sync.rmdir(path),
    unlink: async (path) => sync.unlink(path),
    rename: async (from, to) => sync.rename(from, to),
    symlink: async (target, path) => sync.symlink(target, path),
    link: async (existing, path) => sync.link(existing, path),
    chmod: async (path, mode) => sync.chmod(path, mode),
    chown: async (path, uid, gid) => sync.chown(path, uid, gid),
    setTimes: async (path, atimeMs, mtimeMs) => sync.setTimes(path, atimeMs, mtimeMs),
    ...traits,
  }
}
