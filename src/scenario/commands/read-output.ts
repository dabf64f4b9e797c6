import { isUtf8 } from 'node:buffer'
import type { Written } from '../../check/command-record.js'
import { markedEncoding, textOrNothing, withLineFeeds } from '../../text/decode.js'

// The forms of ECMA-48. None can hold the start of another, so matching takes linear time.
const CONTROL_SEQUENCE = String.raw`(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]`
const CONTROL_STRING = String.raw`(?:\x1b[P\]X^_]|[\x90\x98\x9d-\x9f])[^\x07\x18\x1a\x1b\x80-\x9f]*(?:\x1b\\|[\x07\x9c])`
const ESCAPE_SEQUENCE = String.raw`\x1b(?!\[)[ -/]*[0-~]`
const TERMINAL_CODES = new RegExp([CONTROL_SEQUENCE, CONTROL_STRING, ESCAPE_SEQUENCE].join('|'), 'g')

/** Latin letters in UTF-16, read as UTF-8. */
const SPACED_BY_NULS = /(?:[^\0]\0){3,}/g

export type Reading = Omit<Written, 'dropped'>

/** Reads the kept runs of one stream as UTF-8, or as its byte order mark says. */
export function readOutput(runs: readonly Buffer[]): Reading {
  const [start = Buffer.alloc(0), ...rest] = runs
  const encoding = markedEncoding(start)
  const marked = encoding && textOrNothing(start)
  const plain = start.toString('utf8', encoding ? (encoding === 'utf-8' ? 3 : 2) : 0)
  const mayBeWide = (encoding !== undefined && encoding !== 'utf-8') || start.includes(0)
  return {
    pieces: [marked ?? plain, ...rest.map(String)].map(tidy),
    hasStrayBytes: marked === undefined && !isUtf8(start),
    otherReading: mayBeWide
      ? () => tidy(plain.replace(SPACED_BY_NULS, (run) => run.replaceAll('\0', '')))
      : undefined,
  }
}

function tidy(text: string): string {
  return withLineFeeds(text.replace(TERMINAL_CODES, ''))
}
