import type { Slot } from '../slots.js'
import type { Step } from '../step.js'

export interface PhraseValue {
  /** What it is, without its delimiters. */
  readonly text: string
  readonly delimiter: '"' | "'" | '`' | '/' | ''
  /** The words between the value before it and this one. */
  readonly after: readonly string[]
}

/** The text of a step, taken apart into words and values. */
export interface Phrase {
  readonly words: readonly string[]
  readonly values: readonly PhraseValue[]
}

const TOKEN = new RegExp(
  [
    String.raw`"(?<double>(?:[^"\\]|\\.)*)"`,
    String.raw`(?<!\p{L})'(?<single>(?:[^'\\]|\\.)*)'`,
    String.raw`[“„«‘"](?<smart>.*?)[”“»’"](?!\p{L})`,
    '`(?<command>.*)`',
    String.raw`(?<!\S)/(?<regexp>.*)/(?<flags>[dgimsuvy]+)?(?!\S)`,
    String.raw`(?<bare>\d+(?![\p{L}\d._/-])|[^\s:]*[./][^\s:]*[\p{L}\d])`,
    String.raw`(?<word>[\p{L}\d]+(?:['’]\p{L}+)?)`,
  ].join('|'),
  'gu',
)
const DELIMITERS = { double: '"', single: "'", smart: '"', command: '`', regexp: '/', bare: '' } as const

export function phraseOf(text: string): Phrase {
  const words: string[] = []
  const values: PhraseValue[] = []
  let start = 0
  for (const { groups = {} } of text.matchAll(TOKEN)) {
    const [name, found] = Object.entries(groups).find(([, part]) => part !== undefined)!
    if (name === 'word') words.push(found.toLowerCase().replace('’', "'"))
    else {
      const delimiter = DELIMITERS[name as keyof typeof DELIMITERS]
      // RE2 takes its flags inside the pattern, and has no use for JavaScript's others.
      const flags = groups.flags?.replace(/[^ims]/g, '')
      const value = flags ? `(?${flags})${found}` : found
      values.push({ text: value, delimiter, after: words.slice(start) })
      start = words.length
    }
  }
  return { words, values }
}

/** Where a value goes in a text from `formsOf`. */
export const HOLE = /""|``|\/0\/|\b0\b/g

/** Every way to write a step, with an empty or zero value in each slot. */
export function formsOf(wording: Step['wording']): string[] {
  return wording
    .map((part) => (typeof part === 'string' ? readings(part) : formsOfSlot(part)))
    .reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)), [''])
}

function formsOfSlot({ expressions }: Slot<unknown>): string[] {
  return expressions
    .filter((expression) => !expression.includes('%r'))
    .flatMap((expression) =>
      readings(
        expression
          .replaceAll('{string}', '""')
          .replaceAll('`{}`', '``')
          .replace(/\((\w+)\)/g, '[$1]')
          .replace(/(?<=\w)\/(?=\w)/g, '|')
          .replace(/\{\w*\}/g, '0')
          .replaceAll('\\', ''),
      ),
    )
}

/** Every reading of words with `[…]` and `a|b` in them. */
export function readings(literal: string): string[] {
  const found = /\[([^[\]]*)\]/.exec(literal) ?? /[\w-]+(?:\|[\w-]+)+/.exec(literal)
  if (!found) return [literal]
  const options = found[1] === undefined ? found[0].split('|') : ['', found[1]]
  const [before, after] = [literal.slice(0, found.index), literal.slice(found.index + found[0].length)]
  return options.flatMap((option) => readings(before + option + after))
}
