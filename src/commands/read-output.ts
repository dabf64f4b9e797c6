import { isUtf8 } from 'node:buffer'
import { markedEncoding, textOrNothing } from '../text/decode.js'
import { asSearched, type Unseen } from '../text/unseen.js'
import type { Written } from './command-record.js'

// The forms of ECMA-48 that programs write: the others would let a stray ESC take the text after it.
// None can hold the start of another, so matching takes linear time.
const CONTROL_SEQUENCE = String.raw`\x1b\[[0-?]*(?:[@-~]|[ "]q|[!$]p)|\x9b[0-?]*m`
const CONTROL_STRING = String.raw`\x1b[P\]_][^\x07\n\r\x18\x1a\x1b\x80-\x9f]*(?:\x1b\\|[\x07\x9c])`
const ESCAPE_SEQUENCE = String.raw`\x1b(?:[()][0AB]|#[3-8]|%[@G]|[78=>cM\\\]])`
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
  const raw = [(encoding ? '\ufeff' : '') + (marked ?? plain), ...rest.map(String)]
  const pieces = raw.map((piece) => tidy(piece))
  return {
    pieces,
    piecesWith: (unseen) =>
      Object.values(unseen).includes(true) ? raw.map((piece) => tidy(piece, unseen)) : pieces,
    hasStrayBytes: marked === undefined && !isUtf8(start),
    otherReading: mayBeWide
      ? () => tidy(plain.replace(SPACED_BY_NULS, (run) => run.replaceAll('\0', '')))
      : undefined,
  }
}

function tidy(raw: string, unseen: Unseen = {}): string {
  return asSearched(unseen.terminalCodes ? raw : raw.replace(TERMINAL_CODES, ''), unseen)
}
