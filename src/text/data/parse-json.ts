import type { printParseErrorCode } from 'jsonc-parser'
import { lazy } from '../../support/lazy.js'
import { quote, shorten } from '../show.js'
import { MAX_NESTING, SyntaxProblem, TOO_DEEP } from '../syntax-problem.js'
import { ExactNumber, type Data } from './data.js'

const jsonc = lazy<typeof import('jsonc-parser')>('jsonc-parser')

const REASONS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'more follows the end of the value',
  InvalidCommentToken: 'comments are not allowed',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a string is not closed on its line',
  UnexpectedEndOfNumber: 'a number is incomplete',
  InvalidUnicode: 'a \\u escape needs four hex digits',
  InvalidEscapeCharacter: 'a string holds an unknown escape',
  InvalidCharacter: 'a string holds a control character',
}

const VALID_START_OF_STRING = /^"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*/

export const parseJson = (source: string): Data => parseValue(source, source, 0, false)

/** JSON with comments and trailing commas. */
export const parseJsonc = (source: string): Data => parseValue(source, source, 0, true)

/** One value to a line, read as a list. Blank lines are skipped. */
export function parseJsonLines(source: string): Data {
  return [...source.matchAll(/[^\n]+/g)]
    .filter(([line]) => /[^ \t\r]/.test(line))
    .map(({ 0: line, index }) => parseValue(source, line, index, false))
}

/** Reads `text`, which stands at `start` in `source`. */
function parseValue(source: string, text: string, start: number, isJsonc: boolean): Data {
  const top: Data[] = []
  const open: (Data[] | Map<string, Data>)[] = [top]
  let key = ''
  const refuse = (reason: string, offset: number): never => {
    throw new SyntaxProblem(reason, { source, offset: start + offset, isRefusal: true })
  }
  const add = (value: Data): void => {
    const parent = open.at(-1)!
    if (Array.isArray(parent)) parent.push(value)
    else parent.set(key, value)
  }
  const begin = (collection: Data[] | Map<string, Data>, offset: number): void => {
    add(collection)
    if (open.push(collection) > MAX_NESTING + 1) refuse(TOO_DEEP, offset)
  }
  jsonc().visit(
    text,
    {
      onObjectBegin: (offset) => begin(new Map(), offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, offset) {
        if ((open.at(-1) as Map<string, Data>).has(name))
          refuse(`the key ${quote(shorten(name, 60))} is given twice`, offset)
        key = name
      },
      onLiteralValue: (value: Data | number, offset, length) =>
        add(typeof value === 'number' ? new ExactNumber(text.slice(offset, offset + length)) : value),
      onError(code, offset, length) {
        throw problemAt(source, start + offset, length, REASONS[jsonc().printParseErrorCode(code)])
      },
    },
    { disallowComments: !isJsonc, allowTrailingComma: isJsonc },
  )
  return top[0]!
}

/** The parser names a whole token, so the fault inside it is looked for here. */
function problemAt(source: string, offset: number, length: number, reason?: string): SyntaxProblem {
  const token = source.slice(offset, offset + length)
  const suspect = [offset, offset + length] as const
  if (/^\d/.test(token) && source[offset - 1] === '0')
    return new SyntaxProblem('a number has a leading zero', { source, offset: offset - 1 })
  if (!reason?.startsWith('expected') && !reason?.startsWith('more'))
    offset += VALID_START_OF_STRING.exec(token)?.[0].length ?? 0
  return new SyntaxProblem(reason ?? `unexpected ${quote(shorten(token, 20))}`, { source, offset, suspect })
}
