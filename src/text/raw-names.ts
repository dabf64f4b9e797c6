import { isUtf8 } from 'node:buffer'

// A name on a POSIX disk is any bytes. Each byte that is not UTF-8 travels through our strings as one of
// the lone surrogates U+DC80 to U+DCFF, which no valid name holds, and turns back into that byte.
const ESCAPE_BASE = 0xdc00

/** The length of the UTF-8 character that starts at `offset`, or 0 if there is none. */
export function characterLength(bytes: Uint8Array, offset: number): number {
  const lead = bytes[offset] ?? 0
  if (lead < 0x80) return 1
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2
  return isUtf8(bytes.subarray(offset, offset + length)) ? length : 0
}

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  let name = ''
  for (let offset = 0; offset < bytes.length;) {
    const length = characterLength(bytes, offset)
    name += length
      ? bytes.toString('utf8', offset, offset + length)
      : String.fromCharCode(ESCAPE_BASE + bytes.readUInt8(offset))
    offset += length || 1
  }
  return name
}

/** The byte that this character stands for, if it is an escape. */
export function escapedByte(character: string): number | undefined {
  const byte = character.charCodeAt(0) - ESCAPE_BASE
  return byte >= 0x80 && byte <= 0xff ? byte : undefined
}

/** The name in a form that `node:fs` passes on unchanged. */
export function nameForSystem(name: string): string | Buffer {
  if (name.isWellFormed()) return name
  return Buffer.concat(
    Array.from(name, (character) => {
      const byte = escapedByte(character)
      return byte === undefined ? Buffer.from(character) : Buffer.of(byte)
    }),
  )
}
