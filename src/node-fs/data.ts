import { wrongType } from './errors.js'

export function bytesOf(data: unknown, encoding?: string | null): Buffer {
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength)
  if (typeof data === 'string') return Buffer.from(data, (encoding ?? 'utf8') as BufferEncoding)
  throw wrongType('data', 'a string, Buffer, TypedArray or DataView', data)
}

/** The promises also take their data as an iterable of chunks, or a stream. */
export function isChunks(data: unknown): data is AsyncIterable<unknown> {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false
  return Symbol.iterator in data || Symbol.asyncIterator in data
}

export async function gathered(data: AsyncIterable<unknown>, encoding?: string | null): Promise<Buffer> {
  const chunks: Buffer[] = []
  for await (const chunk of data) chunks.push(Buffer.from(bytesOf(chunk, encoding)))
  return Buffer.concat(chunks)
}
