import { areSurelySame, firstDifference } from '../fs/chunks.js'
import { concurrencyOf, type DirectoryEntry, type EntryKind, type Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import {
  changed,
  unreadable,
  wrongKind,
  type ContentDifference,
  type Difference,
} from '../report/difference.js'
import { each } from '../support/each.js'
import type { Ignore } from '../text/glob.js'
import { linkProblem } from './compare-tags.js'
import { holding, isIgnored, placeOf, Suggestions, unexpected } from './leftovers.js'

export type CompareFiles = (actual: Location, expected: Location) => Promise<ContentDifference | undefined>

export interface Comparison {
  readonly ignore?: Ignore
  readonly files: CompareFiles
}

export const compareBytes: CompareFiles = async (actual, expected) =>
  (await firstDifference(actual, expected)) === undefined ? undefined : { actual, expected }

/** Every difference in names, kinds, content and link targets, in no order. Links are not followed. */
export async function compareDirectories(
  actual: Location,
  expected: Location,
  { ignore, files }: Comparison,
): Promise<Difference[]> {
  const found: Difference[] = []
  const suggestions = new Suggestions()
  const limit = concurrencyOf(actual.fs, expected.fs)

  async function directories(have: Location, want: Location, prefix: string): Promise<void> {
    const [present, wanted] = await Promise.all([have.fs.list(have.path), want.fs.list(want.path)])
    const spare = new Map(present.map((entry) => [entry.name, entry]))
    const pairs: [DirectoryEntry, DirectoryEntry][] = []
    const absent: DirectoryEntry[] = []
    for (const entry of wanted) {
      const twin = spare.get(entry.name)
      if (!twin || ignore?.(prefix + twin.name, twin.kind === 'directory')) absent.push(entry)
      else if (!ignore?.(prefix + entry.name, entry.kind === 'directory')) {
        spare.delete(entry.name)
        pairs.push([twin, entry])
      }
    }
    for (const entry of absent) {
      if (await isIgnored(want, entry, prefix, ignore)) continue
      const isDirectory = entry.kind === 'directory'
      const inside = isDirectory ? await want.fs.list(want.path.child(entry.name)).catch(() => []) : []
      const summary = `missing${holding(inside.map(({ name }) => name))}${suggestions.for(entry.name, spare.keys(), true)}`
      found.push({ place: placeOf(prefix, entry.name, isDirectory), sign: '-', summary })
    }
    for (const entry of spare.values()) {
      if (!(await isIgnored(have, entry, prefix, ignore))) found.push(await unexpected(have, entry, prefix))
    }
    await each(pairs, limit, ([{ name, kind }, entry]) => {
      const mine = { fs: have.fs, path: have.path.child(name) }
      const theirs = { fs: want.fs, path: want.path.child(name) }
      if (kind !== entry.kind) return void found.push(wrongKind(prefix + name, kind, KIND_NAMES[entry.kind]))
      if (kind === 'file' && files === compareBytes && areSurelySame(mine, theirs)) return undefined
      return entries(mine, theirs, kind, prefix + name).catch((error: unknown) =>
        found.push(unreadable(prefix + name, error)),
      )
    })
  }

  async function entries(have: Location, want: Location, kind: EntryKind, place: string): Promise<void> {
    if (kind === 'directory') await directories(have, want, `${place}/`)
    else if (kind === 'symlink') {
      const [mine, theirs] = await Promise.all([have.fs.readLink(have.path), want.fs.readLink(want.path)])
      if (mine !== theirs) found.push(changed(place, linkProblem(mine, theirs)))
    } else if (kind === 'file') {
      const difference = await files(have, want)
      if (difference) found.push(changed(place, 'content differs', difference))
    }
  }

  await directories(actual, expected, '')
  return found
}
