import { osFs } from '../backends/os-fs.js'
import { traitsOf, type DirectoryEntry, type FileSystem, type SyncOperations } from '../fs/file-system.js'
import { fromSync } from '../fs/from-sync.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import type { Expand } from '../text/template.js'

// Users have committed these names, so none of the three may ever change.
const MARKER = '.empty-directory'
const SUFFIX = '.snap'
/** Names that Cucumber would load or git would obey, the marker's, and those with the suffix added. */
const RESERVED =
  /(?:\.(?:[cm]?[jt]s|[jt]sx|feature|feature\.md)|^\.git(?:ignore|attributes|modules)?|^\.empty-directory)(?:\.snap)*$/

function nameOf(stored: string): string {
  return stored.endsWith(SUFFIX) && RESERVED.test(stored) ? stored.slice(0, -SUFFIX.length) : stored
}

/** Where a directory of snapshots keeps a name. One that was put there by hand may lack the suffix. */
export function storedChild(directory: AbsolutePath, name: string): AbsolutePath {
  const plain = directory.child(name)
  if (!RESERVED.test(name)) return plain
  const mayBePlain = nameOf(name) === name && name !== MARKER
  return mayBePlain && osFs().sync!.lstat(plain) ? plain : directory.child(name + SUFFIX)
}

export interface SnapshotFs extends FileSystem {
  storedAt(path: AbsolutePath): AbsolutePath
}

/** The disk, on which the snapshot at the real path `top` reads and writes as the files that it stands for. */
export function snapshotFs(top: AbsolutePath, expand: Expand): SnapshotFs {
  const disk = osFs().sync!
  const isInside = (path: AbsolutePath): boolean => top.contains(path)
  const at = (path: AbsolutePath): AbsolutePath =>
    isInside(path) && !path.equals(top) ? storedChild(at(path.parent), path.name) : path
  const mark = (directory: AbsolutePath): void => {
    if (!isInside(directory)) return
    const [names, marker] = [disk.list(at(directory)).map(({ name }) => name), at(directory).child(MARKER)]
    if (names.length === 0) disk.writeFile(marker, new Uint8Array())
    else if (names.length > 1 && names.includes(MARKER)) disk.unlink(marker)
  }
  const operations: SyncOperations = {
    ...disk,
    stat: (path) => disk.stat(at(path)),
    lstat: (path) => disk.lstat(at(path)),
    readFile: (path) => disk.readFile(at(path)),
    readInto: (path, buffer, position) => disk.readInto(at(path), buffer, position),
    readLink: (path) => expand(disk.readLink(at(path))),
    list(path) {
      const entries = new Map<string, DirectoryEntry>()
      for (const { name: stored, kind } of disk.list(at(path))) {
        if (stored === MARKER) continue
        const name = nameOf(stored)
        if (entries.has(name)) {
          const shown = quote(at(path).child(name).toString())
          throw new InputError(`A snapshot has ${shown} both with and without ${SUFFIX}. Remove one.`)
        }
        entries.set(name, { name, kind })
      }
      return [...entries.values()]
    },
    mkdir(path, mode) {
      disk.mkdir(at(path), mode)
      mark(path)
      mark(path.parent)
    },
    rmdir(path) {
      if (disk.lstat(at(path).child(MARKER))) disk.unlink(at(path).child(MARKER))
      disk.rmdir(at(path))
      mark(path.parent)
    },
    unlink(path) {
      disk.unlink(at(path))
      mark(path.parent)
    },
    // Files and symlinks are made under a passing name, which needs no suffix, and arrive here.
    rename(from, to) {
      disk.rename(at(from), at(to))
      mark(to.parent)
    },
    writeFile: (path, bytes, options) => disk.writeFile(at(path), bytes, options),
    appendFile: (path, bytes) => disk.appendFile(at(path), bytes),
    symlink: (target, path) => disk.symlink(target, at(path)),
    chmod: (path, mode) => disk.chmod(at(path), mode),
  }
  const traits = { ...traitsOf(osFs()), locate: (path: AbsolutePath) => ({ fs: osFs(), path: at(path) }) }
  return { ...fromSync(traits, operations), storedAt: at }
}
