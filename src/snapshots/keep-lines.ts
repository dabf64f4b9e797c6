import { lazy } from '../support/lazy.js'

const diff = lazy<typeof import('diff')>('diff')

const MOST_EDITS = 2000
/** How many changed lines may stand on either side of a placeholder that spans lines. */
const MOST_BESIDE = 20
const SPANS_LINES = /<regexp:.*(?:\(\?\w*s|\\[nsDW]|\[\^)/

interface LineRules {
  isSymbolic(written: string): boolean
  lineTest(written: string): (actual: string) => boolean
  spell(actual: string): string
}

interface OldLine {
  readonly written: string
  readonly matches: (actual: string) => boolean
}

/** The old and the actual lines between two that both sides have. */
interface Gap {
  readonly old: string[]
  /** The index of each actual line. */
  readonly actual: number[]
}

/** Writes the actual text, using each old line with a placeholder or a variable wherever it still matches. */
export function keepLines(old: string, actual: string, rules: LineRules): string {
  if (!rules.isSymbolic(old)) return rules.spell(actual)
  const lines = linesOf(actual)
  /** Null is a line that the one before it stands for too. */
  const kept: (string | null | undefined)[] = []
  const place = (candidates: OldLine[], indexes: Iterable<number>): OldLine[] => {
    for (const index of indexes) {
      const at =
        kept[index] === undefined ? candidates.findIndex(({ matches }) => matches(lines[index]!)) : -1
      if (at >= 0) kept[index] = candidates.splice(at, 1)[0]!.written
    }
    return candidates
  }
  /** Gives a placeholder that can match a line end the longest run of these lines that it matches. */
  const placeAcrossLines = (written: string, indexes: number[]): boolean => {
    if (!SPANS_LINES.test(written)) return false
    const matches = rules.lineTest(written)
    const free = indexes.filter((index) => kept[index] === undefined)
    const margins = Array.from({ length: Math.min(free.length, MOST_BESIDE) }, (_, count) => count)
    for (const before of margins) {
      for (const after of margins) {
        const run = free.slice(before, free.length - after)
        if (run.length < 2 || !matches(run.map((index) => lines[index]).join('\n'))) continue
        for (const [at, index] of run.entries()) kept[index] = at === 0 ? written : null
        return true
      }
    }
    return false
  }
  const open: number[] = []
  const unplaced = gapsBetween(linesOf(old), lines, rules).flatMap((gap) => {
    for (const index of gap.actual) open.push(index)
    const symbolic = gap.old.filter((line) => rules.isSymbolic(line) && !placeAcrossLines(line, gap.actual))
    return place(
      symbolic.map((line) => ({ written: line, matches: rules.lineTest(line) })),
      gap.actual,
    )
  })
  // These may have moved.
  place(unplaced, open)
  const result = lines.flatMap((line, index) =>
    kept[index] === null ? [] : [kept[index] ?? rules.spell(line)],
  )
  return result.join('\n') + (actual.endsWith('\n') ? '\n' : '')
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n')
}

function gapsBetween(old: string[], actual: string[], rules: LineRules): Gap[] {
  const symbolic = new Set(old.filter((line) => rules.isSymbolic(line)))
  const comparator = (written: string, found: string): boolean => written === found && !symbolic.has(written)
  const changes = diff().diffArrays(old, actual, { comparator, maxEditLength: MOST_EDITS })
  if (!changes) return [{ old, actual: [...actual.keys()] }]
  const gaps: Gap[] = [{ old: [], actual: [] }]
  let index = 0
  for (const { added, removed, value } of changes) {
    const gap = gaps.at(-1)!
    if (removed) gap.old.push(...value)
    else if (added) gap.actual.push(...value.map((_, at) => index + at))
    else gaps.push({ old: [], actual: [] })
    if (!removed) index += value.length
  }
  return gaps
}
