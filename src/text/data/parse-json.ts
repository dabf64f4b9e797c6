import { messageOf } from '../../support/errors.js'
import { visible } from '../show.js'
import { lineAtOffset } from '../template.js'
import { MAX_NESTING, SyntaxProblem, TOO_DEEP } from '../syntax-problem.js'
import { ExactNumber, type Data } from './data.js'

const TOKEN = /"|[[\]{}]|[^\s,:[\]{}"]+/g
const WORDS = new Map<string, Data>([
  ['true', true],
  ['false', false],
  ['null', null],
])

/** `JSON.parse` judges the syntax, but it rounds numbers, so the values are read in a second pass. */
export function parseJson(text: string): Data {
  const problem = syntaxProblem(text)
  if (problem) {
    const reason = problem.replace(
      /(?: in JSON)? at position \d+.*$|, (?:\.\.\.)?".* is not valid JSON$/s,
      '',
    )
    throw new SyntaxProblem(visible(reason), lineAtOffset(text, faultOffset(text)))
  }
  const top: Data[] = []
  const open: (Data[] | Map<string, Data>)[] = [top]
  let key: string | undefined
  const tokens = new RegExp(TOKEN)
  for (let match; (match = tokens.exec(text));) {
    const [token] = match
    if (token === ']' || token === '}') {
      open.pop()
      continue
    }
    let value: Data
    if (token === '"') {
      tokens.lastIndex = endOfString(text, match.index)
      value = JSON.parse(text.slice(match.index, tokens.lastIndex)) as string
    } else if (token === '[' || token === '{') value = token === '[' ? [] : new Map()
    else value = WORDS.has(token) ? (WORDS.get(token) as Data) : new ExactNumber(token)
    const parent = open.at(-1)!
    if (Array.isArray(parent)) parent.push(value)
    else if (key === undefined) key = value as string
    else {
      parent.set(key, value)
      key = undefined
    }
    if ((Array.isArray(value) || value instanceof Map) && open.push(value) > MAX_NESTING + 1) {
      throw new SyntaxProblem(TOO_DEEP, lineAtOffset(text, match.index))
    }
  }
  return top[0]!
}

function endOfString(text: string, start: number): number {
  let at = start + 1
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at + 1
}

function syntaxProblem(text: string): string | undefined {
  try {
    JSON.parse(text)
    return undefined
  } catch (error) {
    return messageOf(error)
  }
}

/** Not every error of `JSON.parse` has a position, so find the shortest beginning that cannot be continued. */
function faultOffset(text: string): number {
  let [good, bad] = [0, text.trimEnd().length]
  while (bad - good > 1) {
    const length = (good + bad) >> 1
    const problem = syntaxProblem(text.slice(0, length)) ?? 'Unexpected end'
    const isUnfinished =
      problem.startsWith('Unexpected end') || Number(/at position (\d+)/.exec(problem)?.[1]) >= length
    if (isUnfinished) good = length
    else bad = length
  }
  return good
}
