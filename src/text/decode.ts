import { isUtf8 } from 'node:buffer'
import { characterLength } from './raw-names.js'

type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be'

export type FallbackEncoding = 'windows-1252'

/** 0x80 to 0x9F, which Node 20's `TextDecoder` reads as Latin-1. Five bytes are unassigned and keep their number. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** The bytes are not text. The message completes a sentence that starts with the file's name. */
export class NotTextError extends Error {}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

/** The encoding that a byte order mark announces. */
export function markedEncoding(bytes: Uint8Array): TextEncoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8' : undefined
}

/** Reads UTF-8, or UTF-16 with a byte order mark, and drops the mark. It never guesses a code page. */
export function decodeText(bytes: Uint8Array, fallback?: FallbackEncoding): string {
  const encoding = markedEncoding(bytes)
  if (encoding === undefined || encoding === 'utf-8')
    return decodeUtf8(bytes, fallback).slice(encoding ? 1 : 0)
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)))
  const text = (encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le')
  const broken = text.search(/[\p{Cs}\0]/u)
  if (broken >= 0 || units.length < bytes.length) {
    const offset = broken >= 0 ? broken * 2 : units.length
    throw new NotTextError(`is not text: it is marked as UTF-16, but is not that at offset ${offset}.`)
  }
  return text.slice(1)
}

/** Reads UTF-8 and keeps a byte order mark. The fallback is for bytes that are not UTF-8 and have no mark. */
export function decodeUtf8(bytes: Uint8Array, fallback?: FallbackEncoding): string {
  const buffer = asBuffer(bytes)
  const nul = buffer.indexOf(0)
  if (nul >= 0) {
    throw new NotTextError(
      `is not text: the byte at offset ${nul} is NUL. It is binary, or UTF-16 without a byte order mark.`,
    )
  }
  if (isUtf8(buffer)) return buffer.toString()
  if (fallback && !markedEncoding(buffer))
    return buffer.toString('latin1').replace(/[\x80-\x9f]/g, (one) => WINDOWS_1252[one.charCodeAt(0) - 0x80]!)
  let [offset, line] = [0, 1]
  for (let length; (length = characterLength(buffer, offset)) > 0; offset += length) {
    if (buffer[offset] === 0x0a) line++
  }
  const byte = buffer.readUInt8(offset).toString(16).toUpperCase()
  throw new NotTextError(
    `is not UTF-8 text: byte 0x${byte} at offset ${offset} (line ${line}) is not valid there. ` +
      (markedEncoding(buffer)
        ? 'It starts with a byte order mark, so no other encoding is tried.'
        : 'If it is in a legacy code page such as Windows-1252, save it as UTF-8 or, for the steps, ' +
          "set the option fallbackEncoding: 'windows-1252'."),
  )
}

/** The decoded text, or undefined for bytes that are not text. */
export function textOrNothing(
  bytes: Uint8Array,
  decode = decodeText,
  fallback?: FallbackEncoding,
): string | undefined {
  try {
    return decode(bytes, fallback)
  } catch (error) {
    if (error instanceof NotTextError) return undefined
    throw error
  }
}

export function encodeText(text: string, encoding: TextEncoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text)
  const units = Buffer.from(text, 'utf16le')
  return encoding === 'utf-16be' ? units.swap16() : units
}

export function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n')
}
