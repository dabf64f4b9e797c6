import type { EntryKind, FileStats, Location } from '../fs/file-system.js'
import { shortHash } from '../support/process-identity.js'

/** What was at a path before the scenario first changed it. This is also the journal's stored form. */
export interface OriginalState {
  readonly kind: EntryKind | 'absent'
  readonly mode?: number
  readonly mtimeMs?: number
  readonly atimeMs?: number
  readonly uid?: number
  readonly gid?: number
  readonly ino?: number
  /** A symlink's target. */
  readonly target?: string
  /** The name, in the journal's directory, of a copy of the bytes. */
  readonly copy?: string
  /** The name, in the journal's directory, of a hard link to the entry itself. */
  readonly link?: string
  /** It has been removed or moved, so a file at its path is another one. */
  readonly hasLeft?: boolean
  /** For a directory of which only entries were changed: a hash of the names that it held. */
  readonly names?: string
}

/** A real path beneath all layers, with what was there. */
export interface Original extends Location {
  readonly state: OriginalState
  /** The directory that `copy` and `link` are in. */
  readonly store: Location | undefined
}

export function inStore({ store }: Original, name: string | undefined): Location | undefined {
  return store && name !== undefined ? { fs: store.fs, path: store.path.child(name) } : undefined
}

export async function hashOfNames({ fs, path }: Location): Promise<string> {
  return shortHash(JSON.stringify((await fs.list(path)).map(({ name }) => name).toSorted()))
}

/** Changes whenever someone changes the entry. What a directory holds has fingerprints of its own. */
export function fingerprint(stats: FileStats | undefined): string {
  if (!stats) return 'absent'
  const { kind, mode, size, mtimeMs, ctimeMs } = stats
  return (kind === 'directory' ? [kind, mode] : [kind, mode, size, mtimeMs, ctimeMs]).join(' ')
}
