import { pipeline } from 'node:stream/promises'
import { createTarPacker, type TarHeader, type TarPackController } from 'modern-tar'
import { forEachChunk } from '../fs/chunks.js'
import type { Output, Source, Writer } from './output.js'
import { zlib } from './zlib.js'

const BATCH_BYTES = 256 * 1024

export const writeTar: Writer = (sources, output) => pack(sources, (tar) => drain(tar, output))

export const writeTarGz: Writer = (sources, output) =>
  pack(sources, (tar) =>
    pipeline(batched(tar), zlib().createGzip(), (gzipped: AsyncIterable<Uint8Array>) =>
      drain(gzipped, output),
    ),
  )

async function pack(
  sources: readonly Source[],
  consume: (tar: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const { readable, controller } = createTarPacker()
  // A failure on either side stops the other, and comes out of `consume`.
  const feeding = feed(sources, controller).catch((error: unknown) => controller.error(error))
  try {
    await consume(readable)
  } catch (error) {
    controller.error(error)
    throw error
  } finally {
    await feeding
  }
}

async function feed(sources: readonly Source[], controller: TarPackController): Promise<void> {
  for (const source of sources) {
    const body = controller.add(headerOf(source)).getWriter()
    if (source.kind === 'file') await forEachChunk(source.content, (chunk) => body.write(Buffer.from(chunk)))
    await body.close()
  }
  controller.finalize()
}

/** Joins small pieces, because each write to gzip costs a trip to the thread pool. */
async function* batched(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const batch: Uint8Array[] = []
  let length = 0
  for await (const piece of pieces) {
    batch.push(piece)
    length += piece.length
    if (length < BATCH_BYTES) continue
    yield Buffer.concat(batch.splice(0))
    length = 0
  }
  yield Buffer.concat(batch)
}

async function drain(pieces: AsyncIterable<Uint8Array>, output: Output): Promise<void> {
  for await (const piece of pieces) {
    output.add(piece)
    await output.flushIfFull()
  }
}

function headerOf(source: Source): TarHeader {
  const { name, mode, mtimeMs = Date.now() } = source
  const header = { name, mode, mtime: new Date(mtimeMs), size: 0 }
  if (source.kind === 'file') return { ...header, type: 'file', size: source.content.size }
  if (source.kind === 'directory') return { ...header, type: 'directory', name: `${name}/` }
  return { ...header, type: source.kind === 'symlink' ? 'symlink' : 'link', linkname: source.target }
}
