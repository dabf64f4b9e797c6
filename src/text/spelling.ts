import { inWords, quote } from './show.js'

/** A name as a filesystem that overlooks case and normal form compares it. */
export const fold = (text: string): string => text.normalize('NFC').toLowerCase()

/** How two names differ, if a reader or a filesystem could take them for the same. */
export function lookAlike(a: string, b: string): string | undefined {
  if (fold(a) !== fold(b)) return undefined
  return a.normalize('NFC') === b.normalize('NFC') ? 'Unicode normal form' : 'letter case'
}

/** The candidate that `wanted` is most likely a misspelling of. */
export function closest(wanted: string, candidates: Iterable<string>): string | undefined {
  const folded = fold(wanted)
  let best: string | undefined
  let bound = Math.min(3, Math.floor(wanted.length / 3)) + 1
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > 3) continue
    const distance = editDistance(folded, fold(candidate))
    if (distance < bound) [best, bound] = [candidate, distance]
  }
  return best
}

/** The message for a name that is not one of `known`. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const guess = closest(name, known)
  const hint = guess === undefined ? '' : ` Did you mean ${quote(guess)}?`
  return `Unknown ${what} ${quote(name)}.${hint} Known: ${inWords(known.map(quote))}.`
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  let older: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const changed = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1)
      row[j] = Math.min(previous[j]! + 1, row[j - 1]! + 1, changed, swapped ? older[j - 2]! + 1 : Infinity)
    }
    ;[older, previous] = [previous, row]
  }
  return previous[b.length]!
}
