import { Refusal } from '../update-mode.js'

/** Where a doc string is in its feature file, and what it held when the run began. */
export interface DocString {
  readonly file: string
  /** That of its opening delimiter, counted from 1. */
  readonly line: number
  readonly delimiter: string
  readonly content: string
}

/** Each line has its line end, and each character is a byte, so that what is not edited stays exactly as it was. */
export function linesOf(bytes: Buffer): string[] {
  return bytes.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? []
}

export function bytesOf(lines: readonly string[]): Buffer {
  return Buffer.from(lines.join(''), 'latin1')
}

/** The lines inside the doc string that opens at this index, or undefined if no such doc string is there. */
export function bodyAt(lines: readonly string[], opening: number, delimiter: string): string[] | undefined {
  const isDelimiter = (line = ''): boolean => textOf(line).trimStart().startsWith(delimiter)
  const closing = lines.findIndex((line, index) => index > opening && isDelimiter(line))
  return isDelimiter(lines[opening]) && closing >= 0 ? lines.slice(opening + 1, closing) : undefined
}

/** Whether Gherkin reads these lines as the doc string's content. Its versions differ in how much they unescape. */
export function readsAs(
  body: readonly string[],
  opening: string,
  { delimiter, content }: DocString,
): boolean {
  const width = marginOf(opening).length
  const text = body
    .map(textOf)
    .map((line) => line.slice(Math.min(width, line.length - line.trimStart().length)))
    .join('\n')
  const unescaped = (part: string): string => part.replaceAll(escaped(delimiter), delimiter)
  return unescaped(text) === unescaped(content)
}

/** The lines that Gherkin reads as this content, with the margin and the line end of the opening line. */
export function bodyFor(content: string, opening: string, { file, delimiter }: DocString): string[] {
  const unwritable = content.includes('\r')
    ? 'a carriage return'
    : [escaped(delimiter), ...(file.endsWith('.md') ? [delimiter] : [])].find((mark) =>
        content.includes(mark),
      )
  if (unwritable)
    throw new Refusal(`the text has ${unwritable}, which this doc string cannot hold. Use a snapshot.`)
  const [margin, end] = [marginOf(opening), opening.endsWith('\r\n') ? '\r\n' : '\n']
  // Gherkin unescapes only the first delimiter on a line, and a later one cannot end the doc string.
  const lines = content === '' ? [] : content.split('\n').map((line) => line.replace(delimiter, escaped))
  return linesOf(Buffer.from(lines.map((line) => (line && margin + line) + end).join('')))
}

function textOf(line: string): string {
  return bytesOf([line.replace(/\r?\n$/, '')]).toString()
}

function marginOf(opening: string): string {
  return /^\s*/.exec(textOf(opening))![0]
}

function escaped(delimiter: string): string {
  return delimiter.replace(/./g, '\\$&')
}
