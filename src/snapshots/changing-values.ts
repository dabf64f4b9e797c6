import { PLACEHOLDER_START } from '../text/template.js'
import type { Notation } from './notation.js'

const MOST_OFFERS = 10
const MOST_LINES_TRIED = 200
const LONGEST_LINE = 2000

const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d+)?`
const WORDED_DATE = String.raw`[A-Z][a-z]{2},? (?:[A-Z][a-z]{2} +\d\d?|\d\d? [A-Z][a-z]{2})(?: \d{4})?`

/** Each reads the same in RE2 and in JavaScript. Where two start at one place, the first counts. */
const KINDS = [
  String.raw`[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}`,
  String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z|[+-]\d\d:?\d\d)?`,
  String.raw`${WORDED_DATE} ${CLOCK}(?: [A-Z]{3,4})?(?: \d{4})?`,
  String.raw`\d{4}-\d\d-\d\d`,
  String.raw`\d\d?/\d\d?/\d{4}`,
  String.raw`${CLOCK}(?: [AP]M)?`,
  String.raw`\d+(?:\.\d+)? ?(?:[nµm]?s|seconds?)`,
  String.raw`1\d{9}(?:\d{3})?`,
  String.raw`[0-9a-f]{7,}`,
  String.raw`[0-9A-F]{7,}`,
]
const VALUE = new RegExp(
  `${PLACEHOLDER_START}.*?/>|(?<![A-Za-z0-9])(?:${KINDS.map((kind) => `(${kind})`).join('|')})(?![A-Za-z0-9])`,
  'g',
)

export interface Offer {
  /** Counted from 1. */
  readonly line: number
  readonly text: string
}

/** The written lines that would match the actual text if their times, UUIDs and hashes were placeholders. */
export function placeholderLines(written: string, actual: string, notation: Notation): Offer[] {
  const lines = written.split('\n')
  const [writtenLines, actualLines] = [new Set(lines), new Set(actual.split('\n'))]
  const spare = [...actualLines].filter((line) => !writtenLines.has(line)).slice(0, MOST_LINES_TRIED)
  const suspects = [...lines.entries()]
    .filter(([, line]) => line.length <= LONGEST_LINE && !actualLines.has(line) && valuesIn(line).length > 0)
    .slice(0, MOST_LINES_TRIED)
  const offers: Offer[] = []
  for (const [index, line] of suspects) {
    if (spare.some(notation.lineTest(line))) continue
    let values = valuesIn(line)
    const twin = spare.findIndex(notation.lineTest(withPlaceholders(line, values)))
    if (twin < 0) continue
    const [found = ''] = spare.splice(twin, 1)
    for (const value of values) {
      const others = values.filter((other) => other !== value)
      if (notation.lineTest(withPlaceholders(line, others))(found)) values = others
    }
    if (offers.push({ line: index + 1, text: withPlaceholders(line, values) }) === MOST_OFFERS) break
  }
  return offers
}

function valuesIn(line: string): RegExpExecArray[] {
  return [...line.matchAll(VALUE)].filter(([text]) => !text.startsWith(PLACEHOLDER_START))
}

function withPlaceholders(line: string, values: readonly RegExpExecArray[]): string {
  return values.reduceRight((text, value) => {
    const kind = KINDS[value.findLastIndex((group) => group !== undefined) - 1]!
    const regexp = kind.replace('{7,}', `{${value[0].length}}`)
    return `${text.slice(0, value.index)}${PLACEHOLDER_START}${regexp}/>${text.slice(value.index + value[0].length)}`
  }, line)
}
