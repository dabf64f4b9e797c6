import type { Dirent, Stats } from 'node:fs'
import type { EntryKind, FileStats } from '../fs/file-system.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../text/mode.js'
import { parts } from './memfs-parts.js'

export interface StatOptions {
  readonly bigint?: boolean
  readonly throwIfNoEntry?: boolean
}

const TYPE_BITS: Record<EntryKind, number> = {
  pipe: 0o010000,
  'character-device': 0o020000,
  directory: 0o040000,
  'block-device': 0o060000,
  file: 0o100000,
  symlink: 0o120000,
  socket: 0o140000,
}

/** `Stats` has no way to say "unknown", so what a backend leaves out is the default mode, or 0. */
export function nodeStats(stats: FileStats, options?: StatOptions): Stats {
  const { kind, size, dev = 0, ino = 0, nlink = 1, uid = 0, gid = 0, mtimeMs = 0 } = stats
  const { atimeMs = mtimeMs, ctimeMs = mtimeMs } = stats
  const mode =
    TYPE_BITS[kind] | (stats.mode ?? (kind === 'directory' ? DEFAULT_DIRECTORY_MODE : DEFAULT_FILE_MODE))
  const numbers = {
    dev,
    mode,
    nlink,
    uid,
    gid,
    rdev: 0,
    blksize: 4096,
    ino,
    size,
    blocks: Math.ceil(size / 512),
  }
  const times = { atime: atimeMs, mtime: mtimeMs, ctime: ctimeMs, birthtime: ctimeMs }
  const convert = options?.bigint ? (value: number) => BigInt(Math.trunc(value)) : Number
  const fields: Record<string, unknown> = {}
  for (const [name, value] of Object.entries(numbers)) fields[name] = convert(value)
  for (const [name, ms] of Object.entries(times)) {
    fields[name] = new Date(Math.round(ms))
    fields[`${name}Ms`] = convert(ms)
    if (options?.bigint) fields[`${name}Ns`] = BigInt(Math.round(ms * 1000)) * 1000n
  }
  return Object.assign(new (parts().Stats)(), fields) as unknown as Stats
}

export function nodeDirent(name: string | Buffer, kind: EntryKind, parentPath: string): Dirent {
  const fields = { name, parentPath, path: parentPath, mode: TYPE_BITS[kind] }
  return Object.assign(new (parts().Dirent)(), fields)
}
