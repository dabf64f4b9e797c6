import { changed, type Difference } from '../report/difference.js'
import { excerpt } from '../report/line-diff.js'
import { Mismatch } from '../report/mismatch.js'
import { failureOf } from '../report/render-differences.js'
import { NotRowsError, parseRows } from '../text/rows.js'
import { count, indent, quote, shorten, visible } from '../text/show.js'
import type { Template } from '../text/template.js'
import { contrastTexts } from './compare-data.js'
import type { Target } from './target.js'
import { textOf } from './text.js'

type Row = readonly string[]
type ExpectedRow = readonly Template[]

const MAX_TITLE_LINES = 10
const PADDING_HINT =
  'Gherkin trims the cells of a table. To expect spaces around a cell, use a placeholder: <regexp: */>text.'

/** Every row and column, in order. The first row is the header, and row 1 is the one after it. */
export async function expectRows(target: Target, table: readonly ExpectedRow[]): Promise<void> {
  const expected = table.map((row) => row.map((cell) => cell.under(target.textRules.normalize)))
  const text = await textOf(target)
  const [header = []] = expected
  const read = (part: string): Row[] | NotRowsError => {
    try {
      return parseRows(part, {
        header: header.map(String),
        length: expected.length,
        separator: /^\.tsv$/i.test(target.suffix) ? '\t' : undefined,
      })
    } catch (error) {
      if (error instanceof NotRowsError) return error
      throw error
    }
  }
  const hasHeader = (rows: Row[] | NotRowsError): boolean =>
    Array.isArray(rows) &&
    rows[0]?.length === header.length &&
    rows[0].every((name, index) => header[index]!.matches(name))

  const actual = read(text)
  const title = hasHeader(actual) ? undefined : titleOf(text, (line) => hasHeader(read(line)))
  if (title) {
    throw new Mismatch(
      `${target.label} has a title row above its header, but the header must come first:\n\n` +
        indent(excerpt(title), 2),
    )
  }
  if (actual instanceof NotRowsError) throw new Error(`${target.label} ${actual.message}`)
  const differences = compareRows(actual, expected)
  if (differences.length === 0) return
  const trimmed = actual.map((row) => row.map((cell) => cell.trim()))
  const footer =
    compareRows(trimmed, expected).length < differences.length ? { text: PADDING_HINT } : undefined
  throw await failureOf(`${target.label} differs from the expected rows`, differences, footer)
}

/** The lines before the expected header, if that stands further down. */
function titleOf(text: string, isHeader: (line: string) => boolean): string | undefined {
  const lines = text.split('\n', MAX_TITLE_LINES + 1)
  const at = lines.findIndex((line, index) => index > 0 && isHeader(line))
  return at < 0 ? undefined : lines.slice(0, at).join('\n')
}

function compareRows(
  [header = [], ...rows]: readonly Row[],
  [wantedHeader = [], ...wanted]: readonly ExpectedRow[],
): Difference[] {
  const { columns, differences } = pairColumns(header, wantedHeader)
  if (columns.length === 0) return differences
  const cellDifferences = (row: Row, want: ExpectedRow, number: number): Difference[] => {
    const cells = columns.flatMap(({ name, at, wantedAt }) => {
      const [cell, expected] = [row[at], want[wantedAt]!]
      if (cell === undefined || expected.matches(cell)) return []
      return changed(`row ${number} of column ${quote(name)}`, contrastTexts(cell, expected.toString()))
    })
    if (row.length === header.length) return cells
    return [
      changed(`row ${number}`, `has ${count(row.length, 'cell')}, but the header has ${header.length}`),
      ...cells,
    ]
  }
  // Rows that agree at the end are set aside, so that one row too many does not shift all after it.
  let [end, wantedEnd] = [rows.length, wanted.length]
  while (
    end > 0 &&
    wantedEnd > 0 &&
    cellDifferences(rows[end - 1]!, wanted[wantedEnd - 1]!, end).length === 0
  ) {
    end--
    wantedEnd--
  }
  for (let index = 0; index < Math.max(end, wantedEnd); index++) {
    const [row = [], want = [], place] = [rows[index], wanted[index], `row ${index + 1}`]
    if (index >= end) differences.push({ place, sign: '-', summary: `missing: ${show(want)}` })
    else if (index >= wantedEnd) differences.push({ place, sign: '+', summary: `unexpected: ${show(row)}` })
    else differences.push(...cellDifferences(row, want, index + 1))
  }
  return differences
}

function pairColumns(header: Row, wanted: ExpectedRow) {
  const spare = new Map(header.entries())
  const columns: { name: string; at: number; wantedAt: number }[] = []
  const differences: Difference[] = []
  for (const [wantedAt, template] of wanted.entries()) {
    const [at, name = template.toString()] = [...spare].find(([, other]) => template.matches(other)) ?? []
    if (at === undefined) differences.push({ place: `column ${quote(name)}`, sign: '-', summary: 'missing' })
    else if (spare.delete(at)) columns.push({ name, at, wantedAt })
  }
  for (const name of spare.values())
    differences.push({ place: `column ${quote(name)}`, sign: '+', summary: 'unexpected' })
  if (columns.some(({ at }, index) => at < (columns[index - 1]?.at ?? 0))) {
    differences.push(changed('header', `is in another order: ${show(header)}`))
  }
  return { columns, differences }
}

function show(row: Row | ExpectedRow): string {
  return visible(shorten(`| ${row.join(' | ')} |`, 160))
}
