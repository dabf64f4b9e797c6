import type { FileSystem } from '../fs/file-system.js'
import { isAnchored } from '../path/flavor.js'
import type { Difference } from '../report/difference.js'
import { byPath, failureOf } from '../report/render-differences.js'
import { InputError } from '../support/errors.js'
import { inWords, quote } from '../text/show.js'
import { unknownName } from '../text/spelling.js'
import type { FileChange, Snapshot } from './remembered-state.js'

const TYPES = ['added', 'modified', 'removed']

interface ExpectedChange {
  readonly type: FileChange['type']
  /** From the directory that was remembered last, or absolute. */
  readonly path: string
}

export function parseChanges(rows: readonly string[][]): ExpectedChange[] {
  return rows.map(([type = '', path = '', ...more], index) => {
    const row = `Row ${index + 1} of the table`
    if (path === '' || more.length > 0)
      throw new InputError(`${row} needs two cells: the change, then the path.`)
    if (!TYPES.includes(type))
      throw new InputError(`${row}: ${unknownName('change', type, TYPES)} The table has no header.`)
    return { type: type as FileChange['type'], path }
  })
}

/** Exactly the expected changes have been made since the snapshots were taken. */
export async function expectChanges(
  snapshots: readonly Snapshot[],
  expected: readonly ExpectedChange[],
): Promise<void> {
  const last = snapshots.at(-1)!
  const unmet = new Set(expected)
  const differences: Difference[] = []
  // One remembered directory may lie inside another.
  const seen = new Map<FileSystem, Set<string>>()
  for (const snapshot of snapshots) {
    const { directory } = snapshot
    const rows = new Map<string, ExpectedChange[]>()
    const implied = new Set<string>()
    const reported = seen.get(directory.fs) ?? new Set<string>()
    seen.set(directory.fs, reported)
    for (const row of expected) {
      if (!isAnchored(row.path, directory.fs.flavor) && directory.fs !== last.directory.fs) continue
      const path = (directory.fs === last.directory.fs ? last.directory : directory).path.resolve(row.path)
      rows.set(path.toString(), [...(rows.get(path.toString()) ?? []), row])
      if (snapshots.length === 1 && rows.get(path.toString())!.length > 1)
        throw new InputError(`The table lists ${quote(row.path)} twice.`)
      for (let above = path; above.name !== '';) implied.add((above = above.parent).toString())
    }
    for (const change of await snapshot.changes()) {
      const { type, path, isDirectory, detail, content } = change
      if (reported.has(path.toString())) continue
      reported.add(path.toString())
      const candidates = rows.get(path.toString())?.filter((row) => unmet.has(row)) ?? []
      const row = candidates.find((candidate) => candidate.type === type) ?? candidates[0]
      if (row) unmet.delete(row)
      if (row?.type === type || (!row && isDirectory && type !== 'modified' && implied.has(path.toString())))
        continue
      const place = (snapshots.length > 1 ? path.toString() : change.relative) + (isDirectory ? '/' : '')
      const summary = `${type}${detail ? ` (${detail})` : ''}${row ? `, expected ${row.type}` : ''}`
      differences.push({
        place,
        sign: type === 'added' ? '+' : type === 'removed' ? '-' : '~',
        summary,
        content,
      })
    }
  }
  for (const { type, path } of unmet)
    differences.push({ place: path, sign: '~', summary: `not changed, expected ${type}` })
  if (differences.length === 0) return
  const labels = inWords(snapshots.map(({ directory }) => directory.label))
  const heading =
    expected.length === 0 ? `${labels} has changed` : `The changes to ${labels} differ from the table`
  throw await failureOf(heading, differences.toSorted(byPath))
}
