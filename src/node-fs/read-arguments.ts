import { integerOf } from './arguments.js'
import { bytesOf } from './data.js'
import { wrongType } from './errors.js'

interface ReadOptions {
  readonly buffer?: unknown
  readonly offset?: unknown
  readonly length?: unknown
  readonly position?: unknown
}

const DEFAULT_READ_SIZE = 16_384

/** The callback form of `read` may leave out the buffer, or give it among the options. */
export function withBuffer([first, ...rest]: unknown[]): unknown[] {
  if (ArrayBuffer.isView(first) || rest.length > 0) return [first, ...rest]
  const options = (first ?? {}) as ReadOptions
  return [options.buffer ?? Buffer.alloc(DEFAULT_READ_SIZE), options]
}

/** The part of a buffer that `read` fills. Its offset, length and position come one by one, or as options. */
export function readRequest(buffer: unknown, rest: unknown[]): { space: Buffer; position: number | null } {
  if (!ArrayBuffer.isView(buffer)) throw wrongType('buffer', 'a Buffer, TypedArray or DataView', buffer)
  const [first, length, position] = rest
  const options: ReadOptions =
    typeof first === 'object' && first !== null ? first : { offset: first, length, position }
  const offset = integerOf(options.offset ?? 0, 'offset', 0)
  const room = Math.max(0, buffer.byteLength - offset)
  const end = offset + integerOf(options.length ?? room, 'length', 0, room)
  const start = typeof options.position === 'bigint' ? Number(options.position) : (options.position ?? -1)
  return {
    space: bytesOf(buffer).subarray(offset, end),
    position: positionOf(integerOf(start, 'position', -1)),
  }
}

/** The buffers of `readv` and `writev`. */
export function buffersOf(buffers: unknown): Buffer[] {
  if (Array.isArray(buffers) && buffers.every((one) => ArrayBuffer.isView(one)))
    return buffers.map((one) => bytesOf(one))
  throw wrongType('buffers', 'an array of Buffers, TypedArrays or DataViews', buffers)
}

/** Null stands for the descriptor's current position. */
export function positionOf(position: unknown): number | null {
  return typeof position === 'number' && position >= 0 ? position : null
}
