import { Glob } from '../text/glob.js'
import { byText } from '../text/show.js'
import type { Location } from './file-system.js'
import { fsError } from './fs-error.js'
import { withoutLabels } from './name-labels.js'
import { statsOf } from './stats.js'
import { listBeneath, type WalkEntry } from './walk.js'

/** The entries beneath a directory that a glob matches, sorted. It looks only where a match can be. */
export async function findMatches(directory: Location, pattern: string): Promise<WalkEntry[]> {
  const glob = new Glob(pattern)
  const { fs } = directory
  if ((await statsOf(directory)).kind !== 'directory') throw fsError('ENOTDIR', 'glob', directory.path)
  const path = directory.path.descendant(glob.fixedNames)
  if ((await fs.stat(path))?.kind !== 'directory') return []
  const prefix = glob.fixedNames.map((name) => `${name}/`).join('')
  const entries = await listBeneath({ fs, path }, { depth: glob.depth - glob.fixedNames.length })
  return entries
    .filter(({ relative, kind }) => glob.matches(withoutLabels(prefix + relative), kind === 'directory'))
    .map((entry) => ({ ...entry, relative: prefix + entry.relative }))
    .toSorted((a, b) => byText(a.relative, b.relative))
}
