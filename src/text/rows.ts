import { messageOf } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { withLineFeeds } from './decode.js'
import { inWords } from './show.js'

const csv = lazy<typeof import('csv-parse/sync')>('csv-parse/sync')

const SEPARATORS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
])

/** The text is not rows. The message completes a sentence that starts with the file's name. */
export class NotRowsError extends Error {}

interface RowHints {
  readonly separator?: string
  /** The header that the caller expects, which settles the separator when the file alone does not. */
  readonly header?: readonly string[]
  /** How many rows the caller expects. Up to that, last rows of empty cells are kept. */
  readonly length?: number
}

/** Reads CSV or TSV as spreadsheets save it. The header is the first row. */
export function parseRows(text: string, hints: RowHints = {}): string[][] {
  const rows = splitByBestSeparator(text, hints)
  // Spreadsheets save rows that were only ever formatted as a line of bare separators.
  return rows.slice(0, Math.max(hints.length ?? 0, rows.findLastIndex(hasText) + 1))
}

const hasText = (row: readonly string[]): boolean => row.some((cell) => cell !== '')

const isRegular = (rows: readonly string[][]): boolean =>
  rows.filter(hasText).every((row) => row.length === rows[0]?.length)

function splitByBestSeparator(text: string, { separator, header }: RowHints): string[][] {
  const declared = /^"?sep=(.)"?\n/i.exec(withLineFeeds(text.slice(0, 10)))?.[1]
  const body = withLineFeeds(text).replace(declared ? /^.*\n+/ : /^\n*/, '')
  const known = separator ?? declared
  if (known !== undefined) return split(body, known)

  const headerLine = (/^(?:"[^"]*"|[^\n\r])*/.exec(body.trimStart())?.[0] ?? '').replace(/"[^"]*"/g, '')
  const candidates = [...SEPARATORS.keys()].filter((candidate) => headerLine.includes(candidate))
  if (candidates.length < 2) return split(body, candidates[0] ?? ',')

  const readings = candidates.flatMap((candidate) => {
    try {
      return [split(body, candidate)]
    } catch {
      return []
    }
  })
  const expected = readings.find(([first]) => JSON.stringify(first) === JSON.stringify(header))
  const regular = readings.filter(isRegular)
  const chosen = expected ?? (regular.length === 1 ? regular[0] : undefined)
  if (chosen) return chosen
  const names = inWords(candidates.map((candidate) => SEPARATORS.get(candidate) ?? candidate))
  throw new NotRowsError(
    `has an ambiguous separator: its header holds ${names}. Quote the cells, start the file with a line ` +
      'such as "sep=;", or expect exactly the header that one separator gives.',
  )
}

function split(text: string, delimiter: string): string[][] {
  if (delimiter !== '\t' || !text.includes('"')) return readCells(text, delimiter, '"')
  // Databases write TSV without quoting, so a quotation mark must not join lines that are whole rows.
  const unquoted = readCells(text, delimiter, false)
  if (!isRegular(unquoted) || unquoted[0]?.length === 1) return readCells(text, delimiter, '"')
  try {
    const quoted = readCells(text, delimiter, '"')
    return isRegular(quoted) && quoted.length === unquoted.length ? quoted : unquoted
  } catch {
    return unquoted
  }
}

function readCells(text: string, delimiter: string, quote: '"' | false): string[][] {
  let rows: string[][]
  try {
    rows = csv().parse(text, {
      delimiter,
      quote,
      record_delimiter: ['\n', '\r'],
      relax_column_count: true,
      // A quotation mark inside a cell, as in 27" screen, is just a character.
      relax_quotes: true,
    })
  } catch (error) {
    throw new NotRowsError(`is not valid CSV: ${messageOf(error)}`)
  }
  const width = rows[0]?.length
  return rows.filter((row) => width === 1 || row.length > 1 || row[0] !== '')
}
