import { constants } from 'node:buffer'
import { codeOf, messageOf } from '../support/errors.js'
import { corrupt, cutOff, Refusal, type Entry } from './entry.js'
import { OverLimit, type Limits } from './limits.js'
import { isTar, readTar } from './read-tar.js'
import { zlib } from './zlib.js'

/** Room for what a tar holds besides the files' bytes: headers, padding and the end mark. */
const OVERHEAD = { perEntry: 1024, fixed: 2 ** 20 }
const PREVIEW_BYTES = 4096

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b
}

export function readTarGz(bytes: Buffer, limits: Limits): Entry[] {
  if (bytes.length > PREVIEW_BYTES) refuseEarly(bytes.subarray(0, PREVIEW_BYTES), limits)
  const tar = gunzip(bytes, limits)
  if (!isTar(tar)) throw new Refusal('it is compressed with gzip, but what it holds is not a tar archive')
  return readTar(tar, limits)
}

/** One huge file shows in the first headers, which saves unpacking gigabytes to find out. */
function refuseEarly(start: Buffer, limits: Limits): void {
  try {
    readTar(zlib().gunzipSync(start, { finishFlush: zlib().constants.Z_SYNC_FLUSH }), limits)
  } catch (error) {
    if (error instanceof OverLimit) throw error
  }
}

function gunzip(bytes: Buffer, limits: Limits): Buffer {
  const most = limits.bytes + limits.entries * OVERHEAD.perEntry + OVERHEAD.fixed
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: Math.min(most, constants.MAX_LENGTH) })
  } catch (error) {
    const code = codeOf(error)
    if (code === 'Z_BUF_ERROR') throw cutOff()
    if (code === 'Z_DATA_ERROR') throw corrupt(`gzip: ${messageOf(error)}`)
    if (code !== 'ERR_BUFFER_TOO_LARGE') throw error
    if (most > constants.MAX_LENGTH) throw new Refusal('it unpacks to more than Node can hold in one buffer')
    throw new OverLimit(limits, 'bytes')
  }
}
