import { commonLength, firstDifference, readRange } from '../fs/chunks.js'
import type { Location } from '../fs/file-system.js'
import { statsOf } from '../fs/stats.js'
import { asBuffer, decodeUtf8, markedEncoding, textOrNothing, withLineFeeds } from '../text/decode.js'
import { count, inWords } from '../text/show.js'
import { Template } from '../text/template.js'
import type { ContentDifference } from './difference.js'
import { lineDiff } from './line-diff.js'

const MAX_DIFFED_BYTES = 2 * 1024 * 1024
const WINDOW = 16 * 1024

type Bytes = Location | Uint8Array

/** How a file's content differs: a diff for text, the first differing offset for anything else. */
export async function renderContent(difference: ContentDifference): Promise<string> {
  if (typeof difference === 'function') return difference()
  const { actual, expected } = difference
  if (expected instanceof Template)
    return renderAgainstTemplate(await read(actual, 0, await sizeOf(actual)), expected)
  const sizes = { found: await sizeOf(actual), wanted: await sizeOf(expected) }
  const isSmall = Math.max(sizes.found, sizes.wanted) <= MAX_DIFFED_BYTES
  const offset = isSmall ? 0 : await offsetOfDifference(actual, expected)
  const start = Math.max(0, offset - WINDOW)
  const found = await read(actual, start, isSmall ? sizes.found : 2 * WINDOW)
  const wanted = await read(expected, start, isSmall ? sizes.wanted : 2 * WINDOW)
  const at = commonLength(found, wanted)
  const where =
    `The first difference is at offset ${start + at}: ${byteAt(found, at)}, expected ${byteAt(wanted, at)}. ` +
    `The file has ${count(sizes.found, 'byte')}, expected ${sizes.wanted.toLocaleString('en-US')}.`

  if (!isSmall) {
    const [foundText, wantedText] = [found, wanted].map((bytes) =>
      textOrNothing(wholeCharacters(bytes), decodeUtf8),
    )
    if (foundText === undefined || wantedText === undefined) return where
    return `${where} Around there:\n${lineDiff(wantedText, foundText).replace(/^(?:@@ .*\n|\u2026 cut short.*)/gm, '')}`.trimEnd()
  }
  const [foundText, wantedText] = [textOrNothing(found), textOrNothing(wanted)]
  if (foundText === undefined || wantedText === undefined) {
    return wantedText === undefined ? where : `${where}\n${whyNotUtf8(found)}`
  }
  const onlyForm = formDifferences(found, foundText, wanted, wantedText, (a, b) => a === b)
  const lines = foundText === wantedText ? [] : [lineDiff(wantedText, foundText)]
  const marks =
    onlyForm ?? (markedEncoding(found) === markedEncoding(wanted) ? undefined : `Also, ${markOf(found)}.`)
  const docStringHint = onlyForm?.includes('ends with a newline') && expected instanceof Uint8Array
  const hint = docStringHint
    ? ['To expect it, end a doc string with a blank line, or use "|" in a tree.']
    : []
  return [...lines, ...(marks ? [marks] : []), ...hint].join('\n')
}

function renderAgainstTemplate(found: Buffer, expected: Template): string {
  const text = textOrNothing(found)
  if (text === undefined) return whyNotUtf8(found)
  const written = expected.toString()
  const onlyForm = formDifferences(
    found,
    text,
    Buffer.from(written),
    written,
    (plain) => expected.matchesFile(plain),
    false,
  )
  const bare = expected.withoutFinalNewline()
  const diff = lineDiff(text.endsWith('\n') ? bare.followedBy('\n') : bare, text)
  if (expected.matchesFile(text)) return onlyForm ?? diff
  if (onlyForm) return `${diff}\n${onlyForm}`
  const isPart = written !== '' && bare.indexIn(text) >= 0
  return isPart
    ? `${diff}\nOnly a part of the file matches. To check a part, use the step with "containing".`
    : diff
}

/** Names an invisible difference, such as a final newline, if it is the only one. */
function formDifferences(
  found: Buffer,
  foundText: string,
  wanted: Buffer,
  wantedText: string,
  isSame: (found: string, wanted: string) => boolean,
  finalNewlineCounts = true,
): string | undefined {
  const plain = (text: string): string => withLineFeeds(text).replace(/\n$/, '').normalize('NFC')
  if (!isSame(plain(foundText), plain(wantedText))) return undefined
  const crlfs = (text: string): number => text.split('\r\n').length
  const isNormal = (text: string): boolean => text === text.normalize('NFC')
  const reasons = [
    markedEncoding(found) !== markedEncoding(wanted) && markOf(found),
    crlfs(foundText) > crlfs(wantedText) && 'the file has CRLF line ends, not LF',
    crlfs(foundText) < crlfs(wantedText) && 'the file has LF line ends, not CRLF',
    finalNewlineCounts &&
      foundText.endsWith('\n') !== wantedText.endsWith('\n') &&
      (foundText.endsWith('\n') ? 'the file ends with a newline' : 'the file has no final newline'),
    isNormal(foundText) !== isNormal(wantedText) && 'the file is in another Unicode normal form',
  ].filter((reason) => typeof reason === 'string')
  return reasons.length > 0 ? `The only difference: ${inWords(reasons)}.` : undefined
}

function markOf(bytes: Buffer): string {
  const encoding = markedEncoding(bytes)
  if (!encoding) return 'the file has no byte order mark (BOM)'
  return encoding === 'utf-8'
    ? 'the file starts with a byte order mark (BOM)'
    : `the file is ${encoding.toUpperCase()}`
}

function whyNotUtf8(bytes: Buffer): string {
  try {
    decodeUtf8(bytes)
    return 'The file is not text.'
  } catch (error) {
    return `The file ${(error as Error).message}`
  }
}

function byteAt(bytes: Buffer, offset: number): string {
  return offset < bytes.length ? `0x${bytes.toString('hex', offset, offset + 1).toUpperCase()}` : 'the end'
}

/** A window into a file may start and end inside a character. */
function wholeCharacters(bytes: Buffer): Buffer {
  const startsCharacter = (byte: number): boolean => (byte & 0xc0) !== 0x80
  const end = bytes.length < 2 * WINDOW ? bytes.length : bytes.findLastIndex(startsCharacter)
  return bytes.subarray(Math.max(0, bytes.findIndex(startsCharacter)), end)
}

async function sizeOf(source: Bytes): Promise<number> {
  return source instanceof Uint8Array ? source.length : (await statsOf(source)).size
}

async function read(source: Bytes, position: number, length: number): Promise<Buffer> {
  if (source instanceof Uint8Array) return asBuffer(source).subarray(position, position + length)
  return readRange(source, position, length)
}

async function offsetOfDifference(actual: Bytes, expected: Bytes): Promise<number> {
  if (expected instanceof Uint8Array) return commonLength(await read(actual, 0, expected.length), expected)
  if (actual instanceof Uint8Array) return offsetOfDifference(expected, actual)
  return (await firstDifference(actual, expected)) ?? 0
}
