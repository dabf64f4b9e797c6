import { Zip, ZipPassThrough } from 'fflate'
import { forEachChunk } from '../fs/chunks.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../text/mode.js'
import type { Source, Writer } from './output.js'
import { DOS_DIRECTORY, EXTRA, HOST, METHOD, TYPE } from './zip-format.js'
import { zlib } from './zlib.js'

const DOS_YEARS = { first: new Date(1980, 0, 1).getTime(), last: new Date(2099, 11, 31).getTime() }

const LAST_BLOCK = Uint8Array.of(3, 0)

/** Deflates each chunk by itself. fflate's `ZipDeflate` holds on to its buffers until the whole zip ends. */
class Deflated extends ZipPassThrough {
  override compression = METHOD.deflated

  protected override process(chunk: Uint8Array, isLast: boolean): void {
    if (chunk.length > 0) {
      const blocks = zlib().deflateRawSync(chunk, { finishFlush: zlib().constants.Z_SYNC_FLUSH })
      this.ondata(null, new Uint8Array(blocks), false)
    }
    if (isLast) this.ondata(null, LAST_BLOCK, true)
  }
}

export const writeZip: Writer = async (sources, output) => {
  const zip = new Zip((error, piece) => {
    if (error) throw error
    output.add(piece)
  })
  for (const source of sources) {
    const member = memberFor(source)
    zip.add(member)
    if (source.kind === 'file') {
      await forEachChunk(source.content, (chunk) => {
        member.push(chunk)
        return output.flushIfFull()
      })
    }
    member.push(Buffer.from(source.kind === 'symlink' ? source.target : ''), true)
  }
  zip.end()
}

function memberFor({ name, kind, mode, mtimeMs = Date.now() }: Source): Deflated {
  const isDirectory = kind === 'directory'
  const member = new Deflated(isDirectory ? `${name}/` : name)
  const type = TYPE[kind === 'hard link' ? 'file' : kind]
  const permissions = mode ?? (isDirectory ? DEFAULT_DIRECTORY_MODE : DEFAULT_FILE_MODE)
  member.os = HOST.unix
  member.attrs = (type | permissions) * 0x10000 + (isDirectory ? DOS_DIRECTORY : 0)
  member.mtime = Math.min(Math.max(mtimeMs, DOS_YEARS.first), DOS_YEARS.last)
  const seconds = Math.floor(mtimeMs / 1000)
  if (Math.abs(seconds) < 2 ** 31) {
    const unixTime = Buffer.alloc(5, 1)
    unixTime.writeInt32LE(seconds, 1)
    member.extra = { [EXTRA.unixTime]: unixTime }
  }
  return member
}
