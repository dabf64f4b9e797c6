import type { Comparison } from '../check/compare-directories.js'
import { isIgnored } from '../check/leftovers.js'
import type { Kind } from '../check/presence.js'
import type { EntryKind, Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { listBeneath, type WalkEntry } from '../fs/walk.js'
import type { Ignore } from '../text/glob.js'
import { quote } from '../text/show.js'
import { Refusal } from './update-mode.js'

export interface Change extends Location {
  readonly action: 'added' | 'modified' | 'removed'
  readonly kind: EntryKind
  /** From the top of the expected side. */
  readonly names: readonly string[]
  /** The actual entry. A removal has none. */
  readonly source?: Location
}

/** The changes, in order, that make the expected side match the actual one. It only reads. */
export async function planUpdate(
  actual: Location,
  expected: Location,
  kind: Kind,
  comparison: Comparison,
): Promise<Change[]> {
  const exists = (await expected.fs.stat(expected.path)) !== undefined
  const { fs, path } = expected
  const top: Change = { fs, path, action: exists ? 'modified' : 'added', kind, names: [], source: actual }
  if (kind === 'file') return [top]

  const { ignore } = comparison
  const wanted = await relevantEntries(actual, ignore)
  const present = exists ? await relevantEntries(expected, ignore) : new Map<string, WalkEntry>()
  const changeOf = (action: Change['action'], entry: WalkEntry, source?: Location): Change => {
    const names = entry.relative.split('/')
    return { fs, path: path.descendant(names), action, kind: entry.kind, names, source }
  }
  const changes = exists ? [] : [top]
  for (const [relative, old] of [...present].toReversed()) {
    const successor = wanted.get(relative)
    if (successor?.kind === old.kind) continue
    if (old.kind !== 'directory' || !(await holdsIgnored(old, present)))
      changes.push(changeOf('removed', old))
    else if (successor)
      throw new Refusal(`${quote(relative)} would replace a directory that holds ignored files.`)
  }
  for (const [relative, entry] of wanted) {
    const old = present.get(relative)
    const twin = old?.kind === entry.kind ? old : undefined
    if (twin && (await isCurrent(entry, twin, comparison))) continue
    if (!['file', 'directory', 'symlink'].includes(entry.kind))
      throw new Refusal(`${quote(relative)} is ${KIND_NAMES[entry.kind]}, which cannot be copied.`)
    const change = changeOf(twin ? 'modified' : 'added', entry, entry)
    const other = !old && exists && !fs.looseNames && (await fs.lstat(change.path))
    if (other && other.kind !== entry.kind && ignore?.(relative, other.kind === 'directory'))
      throw new Refusal(`${quote(relative)} would replace something that is ignored.`)
    changes.push(change)
  }
  return changes
}

/** Parents come before what they hold. */
async function relevantEntries(directory: Location, ignore?: Ignore): Promise<Map<string, WalkEntry>> {
  const relevant = new Map<string, WalkEntry>()
  const skip = ({ relative, kind }: WalkEntry): boolean => ignore?.(relative, kind === 'directory') ?? false
  for (const entry of await listBeneath(directory, { skip })) {
    const prefix = entry.relative.slice(0, -entry.name.length)
    if (!(await isIgnored({ fs: entry.fs, path: entry.path.parent }, entry, prefix, ignore)))
      relevant.set(entry.relative, entry)
  }
  return relevant
}

async function isCurrent(entry: WalkEntry, twin: WalkEntry, comparison: Comparison): Promise<boolean> {
  if (entry.kind === 'file') return !(await comparison.files(entry, twin))
  if (entry.kind !== 'symlink') return true
  return (await entry.fs.readLink(entry.path)) === (await twin.fs.readLink(twin.path))
}

async function holdsIgnored(directory: WalkEntry, relevant: Map<string, WalkEntry>): Promise<boolean> {
  return (await listBeneath(directory)).some(
    ({ relative }) => !relevant.has(`${directory.relative}/${relative}`),
  )
}
