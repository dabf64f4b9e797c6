import { InputError } from '../support/errors.js'
import type { Block, StepInput } from './step.js'
import { MARK, markFor, type StepValue } from './values.js'

/** A table for a step: the `DataTable` that the runner gave to yours, or rows of cells. */
export type StepTable = { raw(): string[][] } | readonly (readonly (string | number)[])[]

/** People put quotes around a value by habit, and they change nothing. */
const DELIMITED_MARK = new RegExp(`(["'\`/])(${MARK})\\1`, 'g')

/** Reads the arguments of `files.step`, in either of its forms. */
export function callFrom(first: unknown, rest: readonly unknown[]): StepInput {
  if (typeof first === 'string' && rest.length < 2)
    return { text: first.trim(), block: rest[0] === undefined ? undefined : blockFrom(rest[0]) }
  const raw = (first as Partial<TemplateStringsArray> | undefined)?.raw
  if (!raw) throw new InputError('Write files.step`the step`, or files.step(text, docStringOrTable).')
  // The raw words keep their backslashes, as a feature file does. JavaScript would turn /\d/ into /d/.
  const words = raw.map((part) =>
    part.replace(/\\(`|\$\{)|\\[^]/g, (pair, escaped?: string) => escaped ?? pair),
  )
  const hasBlock = rest.length > 0 && words.at(-1)!.trim() === '' && /:\s*$/.test(words.at(-2)!)
  const values = (hasBlock ? rest.slice(0, -1) : rest).map(valueFrom)
  const text = words.map((part, index) => part + (index < values.length ? markFor(index) : '')).join('')
  return {
    text: text.replace(DELIMITED_MARK, '$2').trim(),
    block: hasBlock ? blockFrom(rest.at(-1)) : undefined,
    values,
  }
}

function valueFrom(value: unknown, index: number): StepValue {
  if (typeof value === 'string' || Number.isFinite(value) || value instanceof RegExp)
    return value as StepValue
  const hint = rowsOf(value) ? ' A table goes last, after a colon.' : ''
  throw new InputError(
    `Value ${index + 1} of this step must be a string, a number or a RegExp, not ${kindOf(value)}.${hint}`,
  )
}

function blockFrom(value: unknown): Block {
  if (typeof value === 'string') return value
  const rows = rowsOf(value)
  if (!rows?.every((row) => Array.isArray(row))) {
    throw new InputError(
      `A doc string must be a string, and a table a DataTable or a list of lists. This is ${kindOf(value)}.`,
    )
  }
  if (rows.some((row) => row.length !== rows[0]!.length))
    throw new InputError('Each row of a table must have the same number of cells.')
  return rows.map((row) => row.map(cellFrom))
}

function cellFrom(cell: unknown): string {
  if (typeof cell === 'string' || Number.isFinite(cell)) return String(cell)
  throw new InputError(`A cell of a table must be a string or a number, not ${kindOf(cell)}.`)
}

function rowsOf(value: unknown): unknown[] | undefined {
  const table = value as { raw?: () => unknown } | null | undefined
  const rows: unknown = typeof table?.raw === 'function' ? table.raw() : value
  return Array.isArray(rows) ? rows : undefined
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null || typeof value === 'number') return String(value)
  if (Array.isArray(value)) return 'a list'
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}
