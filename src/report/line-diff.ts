import { lazy } from '../support/lazy.js'
import { count, looksTheSame, sharedLength, visibleBeside } from '../text/show.js'
import { Template } from '../text/template.js'

const diff = lazy<typeof import('diff')>('diff')

const CONTEXT = 3
const MAX_COMPARED_LINES = 5000
const MAX_SHOWN_LINES = 60
const MAX_LINE_LENGTH = 160
const SEARCH_LIMITS = { maxEditLength: 300, timeout: 50 }

/** A line with its `\n`, if it has one. */
type Line = string | Template

interface Row {
  readonly sign: ' ' | '-' | '+'
  readonly text: string
  readonly hasPlaceholder: boolean
}

/** A unified diff from the expected text to the actual, cut short in time and in length. */
export function lineDiff(expected: string | Template, actual: string, firstLine = 1): string {
  const [wanted, found] = [
    typeof expected === 'string' ? linesOf(expected) : templateLines(expected),
    linesOf(actual),
  ]
  let start = 0
  while (start < wanted.length && start < found.length && isSame(wanted[start]!, found[start]!)) start++
  start = Math.max(0, start - CONTEXT)
  const end = start + MAX_COMPARED_LINES
  const [rows, isComplete] = align(wanted.slice(start, end), found.slice(start, end))
  const lines = hunks(rows, firstLine + start)
  const isWhole =
    isComplete && lines.length <= MAX_SHOWN_LINES && Math.max(wanted.length, found.length) <= end
  const sizes = `expected ${count(wanted.length, 'line')}, found ${count(found.length, 'line')}`
  return [
    '--- expected',
    '+++ actual',
    ...lines.slice(0, MAX_SHOWN_LINES),
    ...(isWhole ? [] : [`… cut short (${sizes})`]),
  ].join('\n')
}

/** The first lines of a text, or those around `offset`, with their numbers. */
export function excerpt(text: string, offset = 0, most = 20): string {
  if (text === '') return '(empty)'
  const lines = linesOf(text)
  const before = text.slice(0, offset).split('\n')
  const first = Math.max(0, before.length - 1 - CONTEXT)
  const shown = lines.slice(first, first + most)
  const width = String(first + shown.length).length
  const numbered = shown.map((line, index) => {
    const column = first + index === before.length - 1 ? (before.at(-1)?.length ?? 0) : 0
    return `${String(first + index + 1).padStart(width)} | ${showLine(line, column)}`
  })
  const left = lines.length - first - shown.length
  return [...numbered, ...(left > 0 ? [`… and ${count(left, 'more line')}`] : [])].join('\n')
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}

function templateLines(template: Template): Line[] {
  const lines = template.split('\n')
  return lines
    .map((line, index) => (index < lines.length - 1 ? line.followedBy('\n') : line))
    .map((line) => line.text ?? line)
    .filter((line) => line !== '')
}

function isSame(expected: Line, actual: Line): boolean {
  return expected instanceof Template ? expected.matches(actual.toString()) : expected === actual
}

function align(wanted: Line[], found: string[]): [Row[], isComplete: boolean] {
  const rows = (sign: Row['sign'], lines: Line[]): Row[] =>
    lines.map((line) => ({ sign, text: line.toString(), hasPlaceholder: line instanceof Template }))
  const changes = diff().diffArrays<Line>(wanted, found, { comparator: isSame, ...SEARCH_LIMITS })
  if (changes)
    return [
      changes.flatMap(({ added, removed, value }) => rows(added ? '+' : removed ? '-' : ' ', value)),
      true,
    ]
  const shared = Math.max(
    0,
    wanted.findIndex((line, index) => !isSame(line, found[index] ?? '')),
  )
  const sample = (lines: Line[]): Line[] => lines.slice(shared, shared + 10)
  return [
    [...rows(' ', found.slice(0, shared)), ...rows('-', sample(wanted)), ...rows('+', sample(found))],
    false,
  ]
}

function hunks(rows: Row[], firstLine: number): string[] {
  const isNearChange = (index: number): boolean =>
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ sign }) => sign !== ' ')
  const lines: string[] = []
  const next = { expected: firstLine, actual: firstLine }
  for (let start = 0, end = 0; start < rows.length && lines.length <= MAX_SHOWN_LINES; start = end) {
    const isHunk = isNearChange(start)
    while (end < rows.length && isNearChange(end) === isHunk) end++
    const run = rows.slice(start, end)
    const expected = run.filter(({ sign }) => sign !== '+').length
    const actual = run.filter(({ sign }) => sign !== '-').length
    if (isHunk) lines.push(`@@ -${next.expected},${expected} +${next.actual},${actual} @@`, ...showHunk(run))
    next.expected += expected
    next.actual += actual
  }
  return lines
}

function showHunk(rows: Row[]): string[] {
  return rows.slice(0, MAX_SHOWN_LINES + 1).flatMap(({ sign, text, hasPlaceholder }) => {
    if (sign === ' ') return [sign + showLine(text, 0)]
    const opposite = rows.filter((row) => row.sign !== ' ' && row.sign !== sign).map((row) => row.text)
    const other = counterpart(text, opposite)
    return [
      sign + showLine(text, sharedLength(text, other), other),
      ...(text.endsWith('\n') ? [] : ['\\ No newline at end of file']),
      ...(hasPlaceholder && opposite.includes(text)
        ? ['\\ This is a placeholder, and the actual line holds its spelling as text']
        : []),
    ]
  })
}

/** The line that a reader is most likely to take for this one. */
function counterpart(line: string, candidates: string[]): string {
  const others = candidates.filter((other) => other !== line)
  const shared = others.map((other) => sharedLength(line, other))
  const twin = others.find((other, index) =>
    looksTheSame(partShown(line, shared[index]!), partShown(other, shared[index]!)),
  )
  return twin ?? others[shared.indexOf(Math.max(...shared))] ?? ''
}

function showLine(line: string, column: number, other = line): string {
  const shown = visibleBeside(partShown(line, column), partShown(other, column))
  // A real dot at the end must not pass for the mark of a trailing space.
  return shown.replace(/[ ·]+(?=(?:\\r)?$)/, (end) => end.replaceAll('·', '\\u{B7}').replaceAll(' ', '·'))
}

/** The line without its newline. Of a long line, only the part around `column`. */
function partShown(line: string, column: number): string {
  const text = line.endsWith('\n') ? line.slice(0, -1) : line
  const from =
    text.length > MAX_LINE_LENGTH && column < text.length + 1 ? Math.max(0, column - MAX_LINE_LENGTH / 2) : 0
  const part = text.slice(from, from + MAX_LINE_LENGTH).toWellFormed()
  return `${from > 0 ? '…' : ''}${part}${from + MAX_LINE_LENGTH < text.length ? '…' : ''}`
}
