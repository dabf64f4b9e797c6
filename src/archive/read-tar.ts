import { nameFromBytes } from '../text/raw-names.js'
import { badEntry, corrupt, slice, type Body, type Entry } from './entry.js'
import { assertWithin, type Limits } from './limits.js'

// modern-tar reads only asynchronously, and takes a sparse file's map for its content.

const BLOCK = 512
const CHECKSUM = { start: 148, end: 156 }
const SPECIAL_FILES: Record<string, string> = {
  3: 'a character device',
  4: 'a block device',
  6: 'a named pipe',
  S: 'a sparse file',
}

/** What pax and GNU headers say of the entries after them, by the pax keyword. */
type Extended = Map<string, string>

export function isTar(bytes: Buffer): boolean {
  if (bytes.toString('latin1', 257, 262) === 'ustar') return true
  const header = bytes.subarray(0, BLOCK)
  // An empty archive is nothing but its end mark.
  return header.length === BLOCK && (hasChecksum(header) || isZeros(bytes))
}

export function readTar(bytes: Buffer, limits: Limits): Entry[] {
  const entries: Entry[] = []
  const forAll: Extended = new Map()
  const forNext: Extended = new Map()
  const extended = (key: string): string | undefined => forNext.get(key) ?? forAll.get(key)
  for (let offset = 0, total = 0; ;) {
    const header = slice(bytes, offset, BLOCK)
    if (isZeros(header)) {
      slice(bytes, offset, 2 * BLOCK)
      if (!isZeros(bytes.subarray(offset))) throw corrupt('there is data after its end mark')
      return entries
    }
    if (!hasChecksum(header)) throw corrupt(`the header at byte ${offset} fails its checksum`)
    const type = header.toString('latin1', 156, 157)
    const isEntry = !'xgLKV'.includes(type)
    const size = '125'.includes(type) ? 0 : Number((isEntry && extended('size')) || numberIn(header, 124, 12))
    if (!Number.isSafeInteger(size) || size < 0) throw corrupt(`the header at byte ${offset} has no size`)
    if (isEntry) {
      assertWithin(limits, 'entries', entries.length + 1)
      assertWithin(limits, 'bytes', (total += size))
    }
    const content = slice(bytes, offset + BLOCK, size)
    offset += BLOCK + Math.ceil(size / BLOCK) * BLOCK

    if (type === 'x' || type === 'g') readPax(content, type === 'x' ? forNext : forAll)
    if (type === 'L' || type === 'K') forNext.set(type === 'L' ? 'path' : 'linkpath', textIn(content))
    if (!isEntry) continue
    const name = extended('GNU.sparse.name') || extended('path') || nameIn(header)
    const target = extended('linkpath') || textIn(header.subarray(157, 257))
    const isSparse = [...forNext.keys()].some((key) => key.startsWith('GNU.sparse.'))
    const [mode, seconds] = [numberIn(header, 100, 8), Number(extended('mtime') || numberIn(header, 136, 12))]
    entries.push({
      ...bodyOf(isSparse ? 'S' : type, name, content, target),
      name,
      mode: Number.isNaN(mode) ? undefined : mode & 0o7777,
      mtimeMs: Number.isNaN(new Date(seconds * 1000).getTime()) ? undefined : seconds * 1000,
    })
    forNext.clear()
  }
}

function bodyOf(type: string, name: string, content: Buffer, target: string): Body {
  if (type === '1') return { kind: 'hard link', target }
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

/** Octal digits or, where the first bit is set, GNU's signed binary. NaN if it is neither. */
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
