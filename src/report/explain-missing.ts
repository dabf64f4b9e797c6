import type { Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { byName } from '../fs/walk.js'
import { ignoring } from '../support/errors.js'
import { inWords, quote, visibleName } from '../text/show.js'
import { closest, lookAlike } from '../text/spelling.js'

const MAX_LISTED = 20

/** Completes a sentence about a path that leads to nothing, with what is there instead. */
export async function explainMissing({ fs, path }: Location): Promise<string> {
  let [above, name] = [path, '']
  let stats = await fs.lstat(above)
  while (!stats && above.name !== '') {
    ;[above, name] = [above.parent, above.name]
    stats = await fs.lstat(above)
  }
  const kind = stats?.kind === 'symlink' ? (await fs.stat(above))?.kind : stats?.kind
  const shown = quote(above.toString())
  if (stats?.kind === 'symlink' && !kind) {
    const dangling = `is a dangling symlink: its target ${quote(await fs.readLink(above))} does not exist.`
    return name === '' ? dangling : `cannot be reached, because ${shown} ${dangling}`
  }
  if (!kind || name === '') return 'does not exist.'
  if (kind !== 'directory') return `does not exist: ${shown} is ${KIND_NAMES[kind]}, not a directory.`

  const entries = (await fs.list(above).catch(ignoring('EACCES')))?.toSorted(byName)
  if (!entries) return 'does not exist.'
  const names = entries.map((entry) => visibleName(entry.name) + (entry.kind === 'directory' ? '/' : ''))
  const listing = names.length === 0 ? 'is empty' : `holds ${inWords(names, MAX_LISTED)}`
  const guess = closest(
    name,
    entries.map((entry) => entry.name),
  )
  const hint =
    guess === undefined ? '' : `\nDid you mean "${visibleName(guess)}"?${lookAlikeNote(name, guess)}`
  return `does not exist.\n\nThe nearest directory, ${shown}, ${listing}.${hint}`
}

function lookAlikeNote(wanted: string, found: string): string {
  const aspect = lookAlike(wanted, found)
  return aspect ? ` It differs from "${visibleName(wanted)}" only in ${aspect}.` : ''
}
