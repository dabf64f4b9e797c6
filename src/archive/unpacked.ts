import { memoryFs } from '../backends/memory/memory-fs.js'
import type { FileStats, READ_OPERATIONS, SyncOperations } from '../fs/file-system.js'
import { POSIX_ROOT, type AbsolutePath } from '../path/absolute-path.js'
import type { Directory, Leaf } from './arrange.js'
import type { Attributes } from './entry.js'

export type Reads = Pick<SyncOperations, (typeof READ_OPERATIONS)[number]>

/** An archive's contents in memory. Their stats say only what the archive records. */
export function unpacked(top: Directory): Reads {
  const memory = memoryFs().sync!
  const recorded = new Map<number | undefined, Attributes>()
  const record = (path: AbsolutePath, { mode, mtimeMs }: Attributes): unknown =>
    recorded.set(memory.lstat(path)?.ino, { mode, mtimeMs })
  const firstNames = new Map<Leaf, AbsolutePath>()
  const visits = [[top, POSIX_ROOT] as const]
  for (const [directory, at] of visits) {
    record(at, directory.attributes)
    for (const [name, member] of directory.children) {
      const path = at.child(name)
      if (member.kind === 'directory') {
        memory.mkdir(path)
        visits.push([member, path])
        continue
      }
      const first = firstNames.get(member)
      if (first) memory.link(first, path)
      else if (member.kind === 'symlink') memory.symlink(member.target, path)
      else memory.writeFile(path, member.content)
      firstNames.set(member, path)
      record(path, member)
    }
  }
  return readsOf(memory, recorded)
}

/** This is a separate function so that no closure keeps the archive's own buffers alive. */
function readsOf(memory: SyncOperations, recorded: ReadonlyMap<number | undefined, Attributes>): Reads {
  const describe = (stats: FileStats | undefined): FileStats | undefined =>
    stats && {
      kind: stats.kind,
      size: stats.size,
      ino: stats.ino,
      nlink: stats.nlink,
      ...recorded.get(stats.ino),
    }
  return {
    stat: (path) => describe(memory.stat(path)),
    lstat: (path) => describe(memory.lstat(path)),
    list: (path) => memory.list(path),
    readLink: (path) => memory.readLink(path),
    realpath: (path) => memory.realpath(path),
    readFile: (path) => memory.readFile(path),
    readInto: (path, buffer, position) => memory.readInto(path, buffer, position),
  }
}
