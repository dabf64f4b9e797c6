import { closest } from '../../text/spelling.js'

export const NEGATION = 'not'

/** Words that do not tell one step from another. The keyword tells a check from set-up. */
const FILLERS = new Set(
  `a an the this these there i we it is are am be been has have had do does should must shall will can see given when
  then and but that which with of to in into at from as on by named called name path following text string exist
  existing present create created make new still now`.split(/\s+/),
)

/** Each list starts with the word that stands for the rest. */
const SYNONYMS = [
  "not no never cannot isn't aren't doesn't don't shouldn't mustn't missing absent gone deleted removed",
  'directory directories folder dir',
  'content contain containing include including',
  'symlink link symbolic',
  'permission mode chmod',
  'temporary temp tmp',
  'working current',
  'remove delete',
  'move rename',
  'run execute',
  'status code',
  'pass succeed',
  'match matches matching',
  'equal same identical',
  'extract unzip unpack',
  'fs filesystem',
  'environment env',
].map((list) => list.split(' '))

const MEANINGS = new Map(SYNONYMS.flatMap((list) => list.map((word) => [word, list[0]!] as const)))

/** A step that names one of these is about files or commands, whatever else it leaves out. */
export const SUBJECTS = new Set(['file', 'directory', 'symlink', 'output', 'stdout', 'stderr', 'exit'])

/** Undefined for a filler. */
export function meaningOf(word: string): string | undefined {
  const singular = word.replace(/(?<=\w\w[^su])s$/, '')
  if (FILLERS.has(word) || FILLERS.has(singular)) return undefined
  return MEANINGS.get(word) ?? MEANINGS.get(singular) ?? singular
}

/** Returns a function that corrects slips of the finger. `ours` are the words of our steps. */
export function spellChecker(ours: Iterable<string>): (word: string) => string {
  const known = new Set([...ours, ...FILLERS, ...MEANINGS.keys()])
  const letters = (word: string): string => Array.from(word).toSorted().join('')
  return (word) => {
    if (known.has(word) || known.has(word.replace(/s$/, ''))) return word
    // A short word with one letter changed or added is usually some other word: tile, user.
    const candidates = [...known].filter(
      (other) => word.length > 5 || other.length > word.length || letters(other) === letters(word),
    )
    return closest(word, candidates) ?? word
  }
}
