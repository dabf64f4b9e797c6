import type { Attributes } from 'ssh2'
import type { EntryKind, FileStats } from '../../fs/file-system.js'
import { Refusal, STATUS } from './refusal.js'

const TYPE_BITS = 0o170000
const KINDS = new Map<number, EntryKind>([
  [0o010000, 'pipe'],
  [0o020000, 'character-device'],
  [0o040000, 'directory'],
  [0o060000, 'block-device'],
  [0o100000, 'file'],
  [0o120000, 'symlink'],
  [0o140000, 'socket'],
])

/** A server may leave out any attribute. */
export function kindIn({ mode = 0 }: Partial<Attributes>): EntryKind | undefined {
  return KINDS.get(mode & TYPE_BITS)
}

export function statsFrom(attributes: Partial<Attributes>): FileStats {
  const { mode = 0, size, uid, gid, atime, mtime } = attributes
  const kind = kindIn(attributes)
  if (!kind || (kind === 'file' && size === undefined))
    throw new Refusal(STATUS.failure, `without the entry's ${kind ? 'size' : 'type'}`)
  return {
    kind,
    size: size ?? 0,
    mode: mode & 0o7777,
    ...(uid !== undefined && { uid, gid }),
    ...(atime !== undefined && mtime !== undefined && { atimeMs: atime * 1000, mtimeMs: mtime * 1000 }),
  }
}
