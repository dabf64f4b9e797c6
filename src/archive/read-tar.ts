import { nameFromBytes } from '../text/raw-names.js'
import { badEntry, corrupt, respelled, slice, type Body, type Entry } from './entry.js'
import { assertWithin, type Limits } from './limits.js'

export const BLOCK = 512
const MAX_EXTENDED_BYTES = 64 * 2 ** 20
const CHECKSUM = { start: 148, end: 156 }
const SPECIAL_FILES: Record<string, string> = {
  3: 'a character device',
  4: 'a block device',
  6: 'a named pipe',
  S: 'a sparse file',
}

/** The values that pax and GNU headers set for later entries, such as a long name, keyed by pax keyword. */
type Extended = Map<string, string>

/** Gives exactly these bytes of the tar, or throws because it is cut off. */
export type Read = (start: number, length: number) => Buffer

/** Where a file's content lies in the tar. */
interface Span {
  readonly start: number
  readonly size: number
}

export function isTar(bytes: Buffer): boolean {
  if (bytes.toString('latin1', 257, 262) === 'ustar') return true
  const header = bytes.subarray(0, BLOCK)
  // An empty archive is nothing but its end mark.
  return header.length === BLOCK && (hasChecksum(header) || isZeros(bytes))
}

export function readTar(bytes: Buffer, limits: Limits): Entry[] {
  const members = membersOf((start, length) => slice(bytes, start, length), limits)
  const entries: Entry[] = []
  let next
  while (!(next = members.next()).done) {
    const entry = next.value
    entries.push(
      entry.kind === 'file'
        ? { ...entry, content: slice(bytes, entry.content.start, entry.content.size) }
        : entry,
    )
  }
  if (!isZeros(bytes.subarray(next.value))) throw corrupt('there is data after its end mark')
  return entries
}

/** Reads only the headers, from first to last, and returns the offset of the end mark. */
export function* membersOf(read: Read, limits: Limits): Generator<Entry<Span>, number> {
  const forAll: Extended = new Map()
  const forNext: Extended = new Map()
  const extended = (key: string): string | undefined => forNext.get(key) ?? forAll.get(key)
  for (let offset = 0, count = 0, total = 0; ;) {
    const header = read(offset, BLOCK)
    if (isZeros(header)) {
      read(offset + BLOCK, BLOCK)
      return offset
    }
    if (!hasChecksum(header)) throw corrupt(`the header at byte ${offset} fails its checksum`)
    const type = header.toString('latin1', 156, 157)
    const isEntry = !'xgLKV'.includes(type)
    const size = '125'.includes(type) ? 0 : Number((isEntry && extended('size')) || numberIn(header, 124, 12))
    if (!Number.isSafeInteger(size) || size < 0) throw corrupt(`the header at byte ${offset} has no size`)
    const start = offset + BLOCK
    offset = start + Math.ceil(size / BLOCK) * BLOCK

    if (!isEntry) {
      if (size > MAX_EXTENDED_BYTES) throw corrupt('an extended header is over 64 MiB long')
      if (type === 'x' || type === 'g') readPax(read(start, size), type === 'x' ? forNext : forAll)
      if (type === 'L' || type === 'K')
        forNext.set(type === 'L' ? 'path' : 'linkpath', textIn(read(start, size)))
      continue
    }
    assertWithin(limits, 'entries', ++count)
    assertWithin(limits, 'bytes', (total += size))
    const name = respelled(extended('GNU.sparse.name') || extended('path') || nameIn(header))
    const target = extended('linkpath') || textIn(header.subarray(157, 257))
    const isSparse = [...forNext.keys()].some((key) => key.startsWith('GNU.sparse.'))
    const [mode, seconds] = [numberIn(header, 100, 8), Number(extended('mtime') || numberIn(header, 136, 12))]
    yield {
      ...bodyOf(isSparse ? 'S' : type, name, { start, size }, target),
      name,
      mode: Number.isNaN(mode) ? undefined : mode & 0o7777,
      mtimeMs: Number.isNaN(new Date(seconds * 1000).getTime()) ? undefined : seconds * 1000,
    }
    forNext.clear()
  }
}

function bodyOf(type: string, name: string, content: Span, target: string): Body<Span> {
  if (type === '1') return { kind: 'hard link', target: respelled(target) }
  if (type === '2') return { kind: 'symlink', target }
  if (type === '5' || type === 'D') return { kind: 'directory' }
  if ('\u000007'.includes(type)) return name.endsWith('/') ? { kind: 'directory' } : { kind: 'file', content }
  const kind = SPECIAL_FILES[type] ?? `of the tar type ${JSON.stringify(type)}`
  throw badEntry(name, `is ${kind}, which is not supported`)
}

function nameIn(header: Buffer): string {
  const name = textIn(header.subarray(0, 100))
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textIn(header.subarray(345, 500)) : ''
  return prefix ? `${prefix}/${name}` : name
}

/** Each record is `<length> <keyword>=<value>\n`, and the length counts all of it. */
function readPax(records: Buffer, into: Extended): void {
  for (let start = 0; start < records.length;) {
    const [space, equals] = [records.indexOf(' ', start), records.indexOf('=', start)]
    const end = start + Number(records.toString('latin1', start, space))
    if (!(start < space && space < equals && equals < end && records[end - 1] === 0x0a)) {
      throw corrupt('an extended header is malformed')
    }
    into.set(
      records.toString('utf8', space + 1, equals),
      nameFromBytes(records.subarray(equals + 1, end - 1)),
    )
    start = end
  }
}

function textIn(field: Buffer): string {
  const end = field.indexOf(0)
  return nameFromBytes(end < 0 ? field : field.subarray(0, end))
}

/** A number is written in octal digits, or in binary if GNU tar set its first bit. Anything else gives NaN. */
function numberIn(header: Buffer, start: number, length: number): number {
  const field = header.subarray(start, start + length)
  if (field.readInt8(0) < 0)
    return Number(BigInt.asIntN(length * 8 - 1, BigInt(`0x${field.toString('hex')}`)))
  return Number(`0o0${textIn(field).trim()}`)
}

function hasChecksum(header: Buffer): boolean {
  let sum = 0
  for (let at = 0; at < BLOCK; at++) sum += at >= CHECKSUM.start && at < CHECKSUM.end ? 0x20 : header[at]!
  return sum === numberIn(header, CHECKSUM.start, CHECKSUM.end - CHECKSUM.start)
}

export function isZeros(bytes: Buffer): boolean {
  return bytes.every((byte) => byte === 0)
}
