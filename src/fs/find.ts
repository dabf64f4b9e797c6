import { parseGlobs, type Glob } from '../text/glob.js'
import { byText } from '../text/show.js'
import type { Location } from './file-system.js'
import { fsError } from './fs-error.js'
import { statsOf } from './stats.js'
import { listBeneath, type WalkEntry } from './walk.js'

/** The entries beneath a directory that a glob matches, sorted. */
export async function findMatches(directory: Location, pattern: string): Promise<WalkEntry[]> {
  return findByGlobs(directory, parseGlobs(pattern))
}

/**
 * The entries that any of the globs matches, sorted. It looks only where a match can be.
 * With `anyNormalForm`, the two Unicode spellings of a letter such as `é` match each other.
 */
export async function findByGlobs(
  directory: Location,
  globs: readonly Glob[],
  { anyNormalForm = false } = {},
): Promise<WalkEntry[]> {
  const { fs } = directory
  if ((await statsOf(directory)).kind !== 'directory') throw fsError('ENOTDIR', 'glob', directory.path)
  const found = new Map<string, WalkEntry>()
  for (const group of byFixedNames(globs)) {
    const { fixedNames } = group[0]!
    const depth = Math.max(...group.map((glob) => glob.depth)) - fixedNames.length
    const composed = anyNormalForm ? group.map((glob) => glob.composed()) : []
    const needsListing = anyNormalForm || fs.looseNames
    for (const names of needsListing
      ? await spellingsOf(directory, fixedNames, anyNormalForm)
      : [fixedNames]) {
      const path = directory.path.descendant(names)
      if (!(await isDirectory({ fs, path }))) continue
      const prefix = names.map((name) => `${name}/`).join('')
      for (const entry of await listBeneath({ fs, path }, { depth })) {
        const relative = prefix + entry.relative
        const text = fs.storedName?.(relative) ?? relative
        const isMatch =
          group.some((glob) => glob.matches(text, entry.kind === 'directory')) ||
          composed.some((glob) => glob.matches(text.normalize(), entry.kind === 'directory'))
        if (isMatch) found.set(relative, { ...entry, relative })
      }
    }
  }
  return [...found.values()].toSorted((a, b) => byText(a.relative, b.relative))
}

/** Globs that start in the same directory share one walk. */
function byFixedNames(globs: readonly Glob[]): Iterable<Glob[]> {
  const groups = new Map<string, Glob[]>()
  for (const glob of globs) {
    const key = glob.fixedNames.join('/')
    if (!groups.get(key)?.push(glob)) groups.set(key, [glob])
  }
  return groups.values()
}

/** The ways in which a path beneath the directory is spelled there. Another letter case is not one of them. */
async function spellingsOf(
  directory: Location,
  names: readonly string[],
  anyNormalForm: boolean,
): Promise<string[][]> {
  const [name, ...rest] = names
  if (name === undefined) return [[]]
  const { fs, path } = directory
  if (!(await isDirectory(directory))) return []
  const hasOneForm = name.normalize('NFC') === name.normalize('NFD')
  const listed = hasOneForm && !fs.looseNames ? [name] : (await fs.list(path)).map((entry) => entry.name)
  const spellings: string[][] = []
  for (const first of listed.filter((other) =>
    anyNormalForm ? other.normalize() === name.normalize() : other === name,
  ))
    for (const tail of await spellingsOf({ fs, path: path.child(first) }, rest, anyNormalForm))
      spellings.push([first, ...tail])
  return spellings
}

async function isDirectory({ fs, path }: Location): Promise<boolean> {
  return (await fs.stat(path))?.kind === 'directory'
}
