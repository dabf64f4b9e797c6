import { soughtPattern, unescape, type SoughtPattern } from '../../check/sought-text.js'
import { parseMode } from '../../text/mode.js'
import { docString, flag, inQuotes, mode, quoted, slot, type Slot } from '../slots.js'
import { asExpected, asRegexp } from './meanings.js'

/** Quoted text with aruba's escapes. The values of variables have none. */
export const escapedText = inQuotes(
  'text',
  (written, { expand }) => expand(unescape(unquote(written))),
  String,
)

export const textToSeek = inQuotes(
  'text',
  (written, c) => asExpected(c, unquote(written), 'escaped'),
  (text, c) => c.wording(text, 'plain'),
)

export const contentToSeek = docString((written, c) => asExpected(c, written, 'plain'))

export function unquote(written: string): string {
  return written.replace(/\\(.)/g, (pair, letter: string) => (`"'`.includes(letter) ? letter : pair))
}

export const not = flag(' not')

export const rubyRegexp: Slot<SoughtPattern> = {
  ...slot('%r<re>', '%r<.*>', '%r<{}>', (written, c) =>
    soughtPattern(written, c.wording(withoutDelimiters(written), 'regexp')),
  ),
  fill(value, c) {
    const source = typeof value === 'object' ? sourceOf(value) : String(value)
    return soughtPattern(`/${source}/`, c.wording(source, 'regexp'))
  },
}

function withoutDelimiters(written: string): string {
  return written.slice(written.startsWith('/') ? 1 : 3, -1)
}

/** RE2 takes its flags inside the pattern. `^` and `$` match at line ends in any case. */
function sourceOf({ source, flags }: RegExp): string {
  const kept = flags.replace(/[^is]/g, '')
  return kept ? `(?${kept})${source}` : source
}

export const regexp: Slot<SoughtPattern> = {
  ...rubyRegexp,
  read: (written = '', c) => soughtPattern(written, asRegexp(c, withoutDelimiters(written))),
  notation: '/re/|%r<re>',
  source: '(/.*/|%r<.*>)',
  expressions: [String.raw`\/{}\/`, ...rubyRegexp.expressions],
}

export function wholeNumber(example: string): Slot<number> {
  return slot(example, String.raw`\d+`, '{int}', Number)
}

export const quotedMode: Slot<number> = {
  ...quoted('0644', (written, { expand }) => parseMode(expand(written))),
  fill: mode.fill,
}
