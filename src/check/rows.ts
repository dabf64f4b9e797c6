import { NotRowsError, parseRows } from '../text/rows.js'
import { count, quote, shorten, visible } from '../text/show.js'
import { contrastTexts } from './compare-data.js'
import { changed, type Difference } from './difference.js'
import { failureOf } from './render-differences.js'
import type { Target } from './target.js'
import { textOf } from './text.js'

type Row = readonly string[]

/** Every row and column, in order. The first row is the header, and row 1 is the one after it. */
export async function expectRows(target: Target, expected: readonly Row[]): Promise<void> {
  const text = await textOf(target)
  let actual: Row[]
  try {
    actual = parseRows(text, {
      header: expected[0],
      length: expected.length,
      separator: /^\.tsv$/i.test(target.suffix) ? '\t' : undefined,
    })
  } catch (error) {
    throw error instanceof NotRowsError ? new Error(`${target.label} ${error.message}`) : error
  }
  const differences = compareRows(actual, expected)
  if (differences.length > 0)
    throw await failureOf(`${target.label} differs from the expected rows`, differences)
}

function compareRows(
  [header = [], ...rows]: readonly Row[],
  [wantedHeader = [], ...wanted]: readonly Row[],
): Difference[] {
  const { columns, differences } = pairColumns(header, wantedHeader)
  if (columns.length === 0) return differences
  const cellDifferences = (row: Row, want: Row, number: number): Difference[] => {
    const cells = columns.flatMap(({ name, at, wantedAt }) => {
      const [cell, expected = ''] = [row[at], want[wantedAt]]
      if (cell === undefined || cell === expected) return []
      return changed(`row ${number} of column ${quote(name)}`, contrastTexts(cell, expected))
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

function pairColumns(header: Row, wanted: Row) {
  const spare = new Map(header.entries())
  const columns: { name: string; at: number; wantedAt: number }[] = []
  const differences: Difference[] = []
  for (const [wantedAt, name] of wanted.entries()) {
    const at = [...spare].find(([, other]) => other === name)?.[0]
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

function show(row: Row): string {
  return visible(shorten(`| ${row.join(' | ')} |`, 160))
}
