import { withLineFeeds } from './decode.js'

/** Checks of text normally overlook these. A search that names one of them sees it. */
export interface Unseen {
  readonly returns?: boolean
  readonly mark?: boolean
  readonly terminalCodes?: boolean
}

const CODE_ESCAPE = /\\(?:x\{([\da-f]{1,5})\}|x([\da-f]{2})|([0-7]{2,3})|(.))/gis
/** These stand for a line end of either kind, and so ask nothing about CR. */
const ANY_LINE_END = /\r\?\n|\[\^?(?:\r\n|\n\r)\]/g
const ANY_CONTROL = /\[:cntrl:\]|\\p\{Cc?\}|\\pC/

export function namedInText(text: string): Unseen {
  return {
    returns: text.includes('\r'),
    mark: text.includes('\ufeff'),
    terminalCodes: text.includes('\x1b') || text.includes('\x9b'),
  }
}

/** A regexp names a character by itself, by an escape, or by a range or class of control characters. */
export function namedInRegexp(source: string): Unseen {
  const plain = source.replace(CODE_ESCAPE, characterOf).replace(ANY_LINE_END, '')
  const ranges = ANY_CONTROL.test(source) ? ['\0-\x1f'] : (plain.match(/[^ -\uffff]-[^ -\uffff]/g) ?? [])
  const inRanges = ['\r', '\x1b'].filter((one) =>
    ranges.some((range) => range[0]! <= one && one <= range[2]!),
  )
  return namedInText(plain + inRanges.join(''))
}

function characterOf(_: string, long?: string, short?: string, octal?: string, letter?: string): string {
  if (letter !== undefined) return { r: '\r', n: '\n' }[letter] ?? '_'
  return String.fromCodePoint(octal ? parseInt(octal, 8) : parseInt(long ?? short ?? '', 16))
}

/** Without a byte order mark and with CRLF as LF, unless the search names them. */
export function asSearched(raw: string, { returns, mark }: Unseen): string {
  const text = !mark && raw.startsWith('\ufeff') ? raw.slice(1) : raw
  return returns ? text : withLineFeeds(text)
}
