import { asBuffer } from '../text/decode.js'
import { arrange, type Directory } from './arrange.js'
import { Refusal, type Entry } from './entry.js'
import type { Limits } from './limits.js'
import { isGzip, readTarGz } from './read-tar-gz.js'
import { isTar, isZeros, readTar } from './read-tar.js'
import { isZip, readZip } from './read-zip.js'

const OTHER_FORMATS = {
  bzip2: '425a68',
  xz: 'fd377a585a00',
  zstd: '28b52ffd',
  '7z': '377abcaf',
  rar: '52617221',
}

/** Reads and checks the whole archive. It must be synchronous, because `archiveFs().sync` calls it. */
export function readArchive(bytes: Uint8Array, name: string, limits: Limits): Directory {
  return arrange(entriesIn(asBuffer(bytes), name, limits), limits)
}

function entriesIn(bytes: Buffer, name: string, limits: Limits): Entry[] {
  if (bytes.length === 0) throw new Refusal('it is an empty file')
  // An empty tar is all zeros, but so is a file that was preallocated and never written.
  if (isZeros(bytes) && !/\.tar$/i.test(name))
    throw new Refusal('it holds only zero bytes. If it is an empty tar, end its name in .tar')
  if (isZip(bytes)) return readZip(bytes, limits)
  if (isGzip(bytes)) return readTarGz(bytes, limits)
  if (isTar(bytes)) return readTar(bytes, limits)
  const start = bytes.toString('hex', 0, 6)
  const [format] = Object.entries(OTHER_FORMATS).find(([, magic]) => start.startsWith(magic)) ?? []
  throw new Refusal(`it is ${format ? `in the ${format} format, ` : ''}not a zip, tar or tar.gz archive`)
}
