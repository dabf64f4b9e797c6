import { isUtf8 } from 'node:buffer'
import { nameFromBytes } from '../text/raw-names.js'
import { corrupt, cutOff, Refusal, respelled } from './entry.js'
import { assertWithin, type Limits } from './limits.js'
import { DOS_DIRECTORY, EXTRA, HOST, TYPE } from './zip-format.js'
import { zlib } from './zlib.js'

/** What the central directory says of one entry. */
export interface ZipRecord {
  readonly name: string
  readonly rawName: Buffer
  readonly isDirectory: boolean
  readonly isEncrypted: boolean
  readonly method: number
  readonly crc: number
  readonly size: number
  readonly packedSize: number
  readonly offset: number
  /** Includes the bits that give the entry's type. */
  readonly unixMode: number | undefined
  readonly mtimeMs: number
}

const SIGNATURE = { record: 0x02014b50, zip64Locator: 0x07064b50, zip64End: 0x06064b50 }
const END_MARK = Buffer.from('PK\x05\x06')
const [END_LENGTH, LOCATOR_LENGTH, RECORD_LENGTH] = [22, 20, 46]
const SEE_ZIP64 = 0xffffffff
const CP437_UPPER_HALF =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0'

/** Throws a `RangeError` if a damaged record points outside `bytes`. */
export function readZipDirectory(bytes: Buffer, limits: Limits): ZipRecord[] {
  const { start, length, total } = locateDirectory(bytes)
  assertWithin(limits, 'entries', total)
  const records: ZipRecord[] = []
  for (let at = start; at < start + length;) {
    if (bytes.readUInt32LE(at) !== SIGNATURE.record) throw corrupt('its list of entries is damaged')
    const nameEnd = RECORD_LENGTH + bytes.readUInt16LE(at + 28)
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30)
    assertWithin(limits, 'entries', records.push(readRecord(bytes.subarray(at, at + extraEnd), nameEnd)))
    at += extraEnd + bytes.readUInt16LE(at + 32)
  }
  // Writers without zip64 let the count wrap around.
  if ((records.length - total) % 0x10000 !== 0) throw corrupt('its count of entries is wrong')
  return records
}

function locateDirectory(bytes: Buffer): { start: number; length: number; total: number } {
  const end = findEnd(bytes)
  if (bytes.readUInt16LE(end + 4) % 0xffff !== 0) throw new Refusal('it is one part of a split archive')
  const locator = end - LOCATOR_LENGTH
  if (locator >= 0 && bytes.readUInt32LE(locator) === SIGNATURE.zip64Locator) {
    const at = readLong(bytes, locator + 8)
    if (bytes.readUInt32LE(at) !== SIGNATURE.zip64End) throw corrupt('its zip64 record is missing')
    return {
      total: readLong(bytes, at + 32),
      length: readLong(bytes, at + 40),
      start: readLong(bytes, at + 48),
    }
  }
  const [length, start] = [bytes.readUInt32LE(end + 12), bytes.readUInt32LE(end + 16)]
  // If the archive is cut off, the end record that was found may belong to a zip stored inside it.
  if (start + length !== end) throw new Refusal('it is cut off, or its list of entries is damaged')
  return { total: bytes.readUInt16LE(end + 10), length, start }
}

/** The end record is followed by a comment, and by zeros if the writer filled up a block. */
function findEnd(bytes: Buffer): number {
  const used = bytes.findLastIndex((byte) => byte !== 0) + 1
  for (let at = bytes.length - END_LENGTH; at >= 0; at--) {
    at = bytes.lastIndexOf(END_MARK, at)
    if (at < 0) break
    const finish = at + END_LENGTH + bytes.readUInt16LE(at + 20)
    if (finish >= used && finish <= bytes.length) return at
  }
  throw cutOff()
}

function readRecord(record: Buffer, nameEnd: number): ZipRecord {
  const extras = readExtras(record.subarray(nameEnd))
  let longsRead = 0
  const wide = (at: number): number => {
    const [value, zip64] = [record.readUInt32LE(at), extras.get(EXTRA.zip64)]
    return value === SEE_ZIP64 && zip64 ? readLong(zip64, 8 * longsRead++) : value
  }
  const [size, packedSize, offset] = [wide(24), wide(20), wide(42)]
  const isUnix = Object.values(HOST).includes(record.readUInt8(5))
  const rawName = record.subarray(RECORD_LENGTH, nameEnd)
  const written = decodeName(rawName, extras.get(EXTRA.unicodeName), isUnix)
  const name = respelled(isUnix ? written : written.replaceAll('\\', '/'), { isPosix: isUnix })
  const unixMode = (isUnix && record.readUInt16LE(40)) || undefined
  const time = extras.get(EXTRA.unixTime)
  const hasDirectoryBit = unixMode
    ? (unixMode & TYPE.mask) === TYPE.directory
    : (record.readUInt8(38) & DOS_DIRECTORY) !== 0
  return {
    name,
    rawName,
    size,
    packedSize,
    offset,
    unixMode,
    isDirectory: name.endsWith('/') || (hasDirectoryBit && size === 0),
    isEncrypted: (record.readUInt16LE(8) & 1) !== 0,
    method: record.readUInt16LE(10),
    crc: record.readUInt32LE(16),
    mtimeMs:
      time && time.length >= 5 && time.readUInt8(0) & 1
        ? time.readInt32LE(1) * 1000
        : dosTime(record.readUInt16LE(14), record.readUInt16LE(12)),
  }
}

function readExtras(fields: Buffer): Map<number, Buffer> {
  const extras = new Map<number, Buffer>()
  for (let at = 0; at + 4 <= fields.length;) {
    const end = at + 4 + fields.readUInt16LE(at + 2)
    extras.set(fields.readUInt16LE(at), fields.subarray(at + 4, end))
    at = end
  }
  return extras
}

/** Ignores the UTF-8 flag, because Debian's zip writes UTF-8 without setting it. */
function decodeName(raw: Buffer, unicode: Buffer | undefined, isUnix: boolean): string {
  if (unicode && unicode.readUInt32LE(1) === zlib().crc32(raw)) return nameFromBytes(unicode.subarray(5))
  if (isUnix || isUtf8(raw)) return nameFromBytes(raw)
  return Array.from(raw, (byte) => CP437_UPPER_HALF[byte - 0x80] ?? String.fromCharCode(byte)).join('')
}

/** A DOS time is local, and counts in steps of two seconds. */
function dosTime(date: number, time: number): number {
  const [year, month, day] = [1980 + (date >> 9), (date >> 5) & 15, date & 31]
  return new Date(year, month - 1, day, time >> 11, (time >> 5) & 63, (time & 31) * 2).getTime()
}

function readLong(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at))
}
