import type { DirectoryEntry, Location } from '../fs/file-system.js'
import type { Difference } from '../report/difference.js'
import type { Ignore } from '../text/glob.js'
import { byText, inWords, visibleName } from '../text/show.js'
import { closest, lookAlike } from '../text/spelling.js'

/** Comparing every missing name with every other is quadratic, so only the first few get a suggestion. */
const MAX_SUGGESTIONS = 50

/** As in git, a directory that holds ignored entries and nothing else is ignored too. */
export async function isIgnored(
  directory: Location,
  entry: DirectoryEntry,
  prefix: string,
  ignore?: Ignore,
): Promise<boolean> {
  if (!ignore) return false
  if (ignore(prefix + entry.name, entry.kind === 'directory')) return true
  if (entry.kind !== 'directory') return false
  const inner = { fs: directory.fs, path: directory.path.child(entry.name) }
  const children = await inner.fs.list(inner.path).catch(() => [])
  for (const child of children)
    if (!(await isIgnored(inner, child, `${prefix}${entry.name}/`, ignore))) return false
  return children.length > 0
}

export function placeOf(prefix: string, name: string, isDirectory: boolean): string {
  return prefix + name + (isDirectory ? '/' : '')
}

/** `, with a.js and b.js`, for a directory that is reported as a whole. */
export function holding(names: string[]): string {
  return names.length === 0 ? '' : `, with ${inWords(names.toSorted(byText).map(visibleName), 5)}`
}

export async function unexpected(
  { fs, path }: Location,
  { name, kind }: DirectoryEntry,
  prefix: string,
): Promise<Difference> {
  const inside = kind === 'directory' ? await fs.list(path.child(name)).catch(() => []) : []
  const note = name.isWellFormed() ? '' : ' (its name is not UTF-8)'
  const summary = `unexpected${holding(inside.map((entry) => entry.name))}${note}`
  return { place: placeOf(prefix, name, kind === 'directory'), sign: '+', summary }
}

/** Says which of a directory's spare names a missing one may have been meant for. */
export class Suggestions {
  #left = MAX_SUGGESTIONS

  /** With `areListed`, the report already shows the spare names, so only a look-alike is pointed out. */
  for(name: string, spare: Iterable<string>, areListed: boolean): string {
    const guess = this.#left-- > 0 ? closest(name, spare) : undefined
    if (guess === undefined) return ''
    const aspect = lookAlike(name, guess)
    if (aspect) return ` ("${visibleName(guess)}" differs only in ${aspect})`
    return areListed ? '' : ` (did you mean "${visibleName(guess)}"?)`
  }
}
