import { soughtPattern, type SoughtPattern } from '../../check/sought-text.js'
import { parseMode } from '../../text/mode.js'
import { flag, inQuotes, quoted, slot, type Slot } from '../slots.js'

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '"': '"', "'": "'" }

/** Quoted text with aruba's escapes. The values of variables have none. */
export const escapedText = inQuotes('text', (written, { expand }) =>
  expand(written.replace(/\\(.)/g, (pair, letter: string) => ESCAPES[letter] ?? pair)),
)

export const not = flag(' not')

export const rubyRegexp = slot('%r<re>', '%r<.*>', '%r<{}>', (written, { expand }) =>
  soughtPattern(written, expand),
)

export const regexp: Slot<SoughtPattern> = {
  ...rubyRegexp,
  notation: '/re/|%r<re>',
  source: '(/.*/|%r<.*>)',
  expressions: [String.raw`\/{}\/`, ...rubyRegexp.expressions],
}

export function wholeNumber(example: string): Slot<number> {
  return slot(example, String.raw`\d+`, '{int}', Number)
}

export const quotedMode = quoted('0644', (written, { expand }) => parseMode(expand(written)))
