import { constants } from 'node:buffer'
import { codeOf, messageOf } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { asBuffer } from '../text/decode.js'
import { corrupt, cutOff, Refusal, type Entry } from './entry.js'
import { OverLimit, type Limits } from './limits.js'
import { BLOCK, isTar, membersOf, readTar, type Read } from './read-tar.js'
import { zlib } from './zlib.js'

const fflate = lazy<typeof import('fflate')>('fflate')

/** Room for what a tar holds besides the files' bytes: headers, padding and the end mark. */
const OVERHEAD = { perEntry: 1024, fixed: 2 ** 20 }
/** A tar up to this size is unpacked at once. A larger one first has its headers checked against the limits. */
const SMALL_TAR_BYTES = 64 * 2 ** 20
const MAX_PADDING_BYTES = 64 * 2 ** 20
/** Deflate expands at most about 1,000 times, so one piece unpacks to 8 MiB at most. */
const PIECE_BYTES = 8192

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b
}

export function readTarGz(bytes: Buffer, limits: Limits): Entry[] {
  const most = limits.bytes + limits.entries * OVERHEAD.perEntry + OVERHEAD.fixed
  const tar = gunzip(bytes, Math.min(most, SMALL_TAR_BYTES)) ?? gunzipLarge(bytes, limits, most)
  assertTar(tar)
  return readTar(tar, limits)
}

function gunzipLarge(bytes: Buffer, limits: Limits, most: number): Buffer {
  const expected = findEndMark(bytes, limits) + MAX_PADDING_BYTES
  const room = Math.min(most, expected, constants.MAX_LENGTH)
  const tar = gunzip(bytes, room)
  if (tar) return tar
  if (room === most) throw new OverLimit(limits, 'bytes')
  if (room === expected) throw corrupt('over 64 MiB follows its end mark')
  throw new Refusal('it unpacks to more than Node can hold in one buffer')
}

function assertTar(bytes: Buffer): void {
  if (!isTar(bytes)) throw new Refusal('it is compressed with gzip, but what it holds is not a tar archive')
}

/** Returns nothing if the result would be longer than `maxOutputLength`. */
function gunzip(bytes: Buffer, maxOutputLength: number): Buffer | undefined {
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength })
  } catch (error) {
    const code = codeOf(error)
    if (code === 'ERR_BUFFER_TOO_LARGE') return undefined
    if (code === 'Z_BUF_ERROR') throw cutOff()
    throw code === 'Z_DATA_ERROR' ? corrupt(`gzip: ${messageOf(error)}`) : error
  }
}

/** Checks each header and keeps no content, so an archive that is too large is refused in little memory. */
function findEndMark(gzipped: Buffer, limits: Limits): number {
  try {
    const read = forwardReader(gzipped)
    assertTar(read(0, BLOCK))
    const members = membersOf(read, limits)
    let next = members.next()
    while (!next.done) next = members.next()
    return next.value
  } catch (error) {
    // Damage to the gzip data is left to zlib, which reads it next and describes it better than fflate.
    if (error instanceof Refusal) throw error
    return Infinity
  }
}

/** Unpacks only as far as is asked, and forgets what came before. Node's zlib cannot do that synchronously. */
function forwardReader(gzipped: Buffer): Read {
  let kept: Uint8Array[] = []
  let [consumed, unpacked] = [0, 0]
  const stream = new (fflate().Gunzip)((piece) => {
    kept.push(piece)
    unpacked += piece.length
  })
  return (start, length) => {
    while (unpacked < start + length) {
      if (consumed >= gzipped.length) throw cutOff()
      if (unpacked <= start) kept = []
      stream.push(gzipped.subarray(consumed, (consumed += PIECE_BYTES)))
    }
    const joined = asBuffer(kept.length === 1 ? kept[0]! : Buffer.concat(kept))
    const rest = joined.subarray(joined.length - (unpacked - start))
    kept = [rest]
    return rest.subarray(0, length)
  }
}
