import { codeOf } from '../support/errors.js'
import { nameFromBytes } from '../text/raw-names.js'
import { badEntry, corrupt, quoteName, slice, type Entry } from './entry.js'
import { assertWithin, type Limits } from './limits.js'
import { readZipDirectory, type ZipRecord } from './zip-directory.js'
import { METHOD, TYPE } from './zip-format.js'
import { zlib } from './zlib.js'

const LOCAL_HEADER = { signature: 0x04034b50, length: 30 }
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
}

export function isZip(bytes: Buffer): boolean {
  return ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].includes(bytes.toString('latin1', 0, 4))
}

export function readZip(bytes: Buffer, limits: Limits): Entry[] {
  try {
    const records = readZipDirectory(bytes, limits)
    // No entry is unpacked beyond the size that it declares, so this bounds the real bytes too.
    const declared = records.reduce((sum, { size }) => sum + size, 0)
    assertWithin(limits, 'bytes', declared)
    return records.map((record) => entryOf(record, contentOf(record, bytes)))
  } catch (error) {
    const isStrayRead = ['ERR_OUT_OF_RANGE', 'ERR_BUFFER_OUT_OF_BOUNDS'].includes(codeOf(error) ?? '')
    throw isStrayRead ? corrupt('a record points outside the archive') : error
  }
}

function entryOf({ name, isDirectory, unixMode, mtimeMs }: ZipRecord, content: Buffer): Entry {
  const common = { name, mtimeMs, mode: unixMode && unixMode & 0o7777 }
  if (isDirectory) return { ...common, kind: 'directory' }
  const isLink = ((unixMode ?? 0) & TYPE.mask) === TYPE.symlink
  return isLink
    ? { ...common, kind: 'symlink', target: nameFromBytes(content) }
    : { ...common, kind: 'file', content }
}

function contentOf(record: ZipRecord, bytes: Buffer): Buffer {
  const { name, method } = record
  if (record.isEncrypted) throw badEntry(name, 'is encrypted')
  if (method !== METHOD.stored && method !== METHOD.deflated) {
    const used = OTHER_METHODS[method] ?? `method ${method}`
    throw badEntry(name, `is compressed with ${used}, and only deflate is supported`)
  }
  const packed = packedBytes(record, bytes)
  const content = method === METHOD.stored || packed.length === 0 ? packed : inflate(packed, record)
  if (content.length !== record.size) throw wrongSize(record)
  if (zlib().crc32(content) !== record.crc) throw corrupt(`${quoteName(name)} fails its CRC check`)
  return content
}

function packedBytes({ name, rawName, offset, packedSize }: ZipRecord, bytes: Buffer): Buffer {
  const nameStart = offset + LOCAL_HEADER.length
  const nameEnd = nameStart + bytes.readUInt16LE(offset + 26)
  const hasHeader = bytes.readUInt32LE(offset) === LOCAL_HEADER.signature
  if (!hasHeader || !rawName.equals(bytes.subarray(nameStart, nameEnd))) {
    throw corrupt(`${quoteName(name)} is not where the list of entries says`)
  }
  return slice(bytes, nameEnd + bytes.readUInt16LE(offset + 28), packedSize)
}

function inflate(packed: Buffer, record: ZipRecord): Buffer {
  // A single chunk of the right size saves copying a large file, and keeps a small one from holding 16 KiB.
  const room = record.size + 1
  try {
    return zlib().inflateRawSync(packed, { maxOutputLength: room, chunkSize: Math.max(room, 64) })
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw wrongSize(record)
    throw codeOf(error)?.startsWith('Z_') ? corrupt(`${quoteName(record.name)} cannot be inflated`) : error
  }
}

function wrongSize({ name }: ZipRecord): Error {
  return corrupt(`${quoteName(name)} does not unpack to the size that it declares`)
}
