import { createHash } from 'node:crypto'
import { forEachChunk } from '../fs/chunks.js'
import { concurrencyOf, type EntryKind, type Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { statsOf } from '../fs/stats.js'
import { listBeneath } from '../fs/walk.js'
import type { ContentDifference } from '../report/difference.js'
import { each } from '../support/each.js'
import { codeOf } from '../support/errors.js'
import { showMode } from '../text/mode.js'
import { quote } from '../text/show.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

/** Small files are kept whole, up to a total, so that a change to one can be shown as a diff. */
const MAX_KEPT_FILE = 32 * 1024
const MAX_KEPT_TOTAL = 8 * 1024 * 1024

interface Seen extends Location {
  readonly kind: EntryKind
  readonly mode: number | undefined
  /** The hash of a file's bytes, or a link's target. */
  readonly identity?: string
  readonly bytes?: Buffer
}

export interface FileChange extends Location {
  readonly type: 'added' | 'modified' | 'removed'
  /** From the remembered directory, with `/` between names. */
  readonly relative: string
  readonly isDirectory: boolean
  /** What was modified. */
  readonly detail?: string
  readonly content?: ContentDifference
}

/** A directory as it was at one moment. */
export class Snapshot {
  readonly directory: Target
  readonly #entries: Map<string, Seen>

  private constructor(directory: Target, entries: Map<string, Seen>) {
    this.directory = directory
    this.#entries = entries
  }

  static async of(directory: Target): Promise<Snapshot> {
    return new Snapshot(directory, await look(directory, MAX_KEPT_TOTAL))
  }

  /** Reads every byte again: size and mtime can both stay the same through a change. */
  async changes(): Promise<FileChange[]> {
    const now = await look(this.directory, 0, this.#entries)
    const changes: FileChange[] = []
    const note = (type: FileChange['type'], relative: string, { fs, path, kind }: Seen, more = {}): number =>
      changes.push({ type, relative, fs, path, isDirectory: kind === 'directory', ...more })
    for (const [relative, before] of this.#entries) {
      const after = now.get(relative)
      const detail = after && describeChange(before, after)
      const hasNewBytes = after?.kind === 'file' && before.bytes && after.identity !== before.identity
      if (!after) note('removed', relative, before)
      else if (detail)
        note('modified', relative, after, {
          detail,
          content: hasNewBytes ? { actual: after, expected: before.bytes } : undefined,
        })
    }
    for (const [relative, after] of now) if (!this.#entries.has(relative)) note('added', relative, after)
    return changes
  }
}

async function look(
  directory: Target,
  keepable: number,
  earlier?: Map<string, Seen>,
): Promise<Map<string, Seen>> {
  const { fs } = directory
  const { mode: ownMode } = await expectKind(directory, 'directory')
  const seen = new Map<string, Seen>([['.', { fs, path: directory.path, kind: 'directory', mode: ownMode }]])
  await each(await listBeneath(directory), concurrencyOf(fs), async (entry) => {
    const { path, relative } = entry
    const { kind, mode, size } = await statsOf(entry, { follow: false })
    if (kind !== 'file') {
      seen.set(relative, {
        fs,
        path,
        kind,
        mode,
        identity: kind === 'symlink' ? await fs.readLink(path) : undefined,
      })
      return
    }
    const hash = createHash('sha256')
    const isKept = size <= MAX_KEPT_FILE && (keepable -= size) > 0
    let bytes: Buffer | undefined
    try {
      await forEachChunk(entry, (chunk, position) => {
        hash.update(chunk)
        bytes = isKept && position === 0 ? Buffer.from(chunk) : undefined
      })
      seen.set(relative, { fs, path, kind, mode, identity: hash.digest('base64'), bytes })
    } catch (error) {
      // A file that is new, or has a new mode, is a change whatever its bytes.
      const before = earlier?.get(relative)
      if (!earlier || codeOf(error) !== 'EACCES' || before?.mode === mode) throw error
      seen.set(relative, { fs, path, kind, mode, identity: before?.identity })
    }
  })
  return seen
}

function describeChange(before: Seen, after: Seen): string {
  if (before.kind !== after.kind) return `was ${KIND_NAMES[before.kind]}, is ${KIND_NAMES[after.kind]}`
  const target = (link: Seen): string => quote(link.identity ?? '')
  return [
    before.identity !== after.identity &&
      (after.kind === 'file' ? 'content' : `linked to ${target(before)}, links to ${target(after)}`),
    before.mode !== after.mode &&
      `permission was ${showMode(before.mode ?? 0)}, is ${showMode(after.mode ?? 0)}`,
  ]
    .filter(Boolean)
    .join('; ')
}
