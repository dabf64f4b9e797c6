import { createHash } from 'node:crypto'
import { ignoring } from '../support/errors.js'
import { asBuffer } from '../text/decode.js'
import type { Location, WriteOptions } from './file-system.js'

const FIRST_CHUNK = 64 * 1024
const CHUNK = 1024 * 1024

// Most files end within a first, small buffer, and a walk over thousands of them needs only a few.
const spare: Buffer[] = []
const borrow = (): Buffer => spare.pop() ?? Buffer.allocUnsafeSlow(FIRST_CHUNK)
const giveBack = (buffer: Buffer): unknown => spare.length < 8 && spare.push(buffer)

/** Hands a file to `use` piece by piece, at least once. A piece is valid only until `use` is done. */
export async function forEachChunk(
  { fs, path }: Location,
  use: (chunk: Buffer, position: number) => unknown,
  chunkSize = CHUNK,
): Promise<void> {
  const first = borrow()
  try {
    for (let buffer = first, position = 0; ;) {
      const count = await fs.readInto(path, buffer, position)
      if (count > 0 || position === 0) await use(buffer.subarray(0, count), position)
      if (count < buffer.length) return
      position += count
      if (buffer === first) buffer = Buffer.allocUnsafeSlow(chunkSize)
    }
  } finally {
    giveBack(first)
  }
}

export async function hashOf(file: Location, algorithm: string): Promise<string> {
  const hash = createHash(algorithm)
  await forEachChunk(file, (chunk) => hash.update(chunk))
  return hash.digest('hex')
}

export async function copyBytes(
  from: Location,
  { fs, path }: Location,
  options?: WriteOptions,
): Promise<void> {
  // A file that its owner may not write could not take a second chunk.
  const { mode } = options ?? {}
  const locked = mode !== undefined && ((mode & 0o200) === 0 || mode > 0o777)
  const write = (chunk: Buffer, position: number): Promise<void> =>
    position === 0
      ? fs.writeFile(path, chunk, locked ? { ...options, mode: 0o600 } : options)
      : fs.appendFile(path, chunk)
  await forEachChunk(from, write, fs.chunkSize)
  if (locked) await fs.chmod(path, mode).catch(ignoring('ENOTSUP'))
}

export async function writeZeros({ fs, path }: Location, size: number): Promise<void> {
  const zeros = Buffer.alloc(Math.min(size, fs.chunkSize ?? CHUNK))
  await fs.writeFile(path, zeros)
  for (let left = size - zeros.length; left > 0; left -= zeros.length) {
    await fs.appendFile(path, zeros.subarray(0, left))
  }
}

/** Up to `length` bytes from `position` on. */
export async function readRange({ fs, path }: Location, position: number, length: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(length)
  return buffer.subarray(0, await fs.readInto(path, buffer, position))
}

/** A fast path for small local files, without a promise for each read. After `false`, compare them properly. */
export function areSurelySame(a: Location, b: Location): boolean {
  if (!a.fs.sync || !b.fs.sync) return false
  const [left, right] = [borrow(), borrow()]
  try {
    const count = a.fs.sync.readInto(a.path, left, 0)
    return (
      count < left.length &&
      count === b.fs.sync.readInto(b.path, right, 0) &&
      left.compare(right, 0, count, 0, count) === 0
    )
  } catch {
    return false
  } finally {
    giveBack(left)
    giveBack(right)
  }
}

/** The offset at which two files first differ, if they do. */
export async function firstDifference(a: Location, b: Location): Promise<number | undefined> {
  const [firstA, firstB] = [borrow(), borrow()]
  try {
    for (let left = firstA, right = firstB, position = 0; ; position += left.length) {
      if (position === FIRST_CHUNK && left === firstA) {
        left = Buffer.allocUnsafeSlow(CHUNK)
        right = Buffer.allocUnsafeSlow(CHUNK)
      }
      const leftCount = await a.fs.readInto(a.path, left, position)
      const rightCount = await b.fs.readInto(b.path, right, position)
      if (left.compare(right, 0, rightCount, 0, leftCount) !== 0) {
        return position + commonLength(left.subarray(0, leftCount), right.subarray(0, rightCount))
      }
      if (leftCount < left.length) return undefined
    }
  } finally {
    giveBack(firstA)
    giveBack(firstB)
  }
}

/** Whether a file holds exactly these bytes. It reads no more than it needs to tell. */
export async function hasBytes(file: Location, expected: Uint8Array): Promise<boolean> {
  return (await readRange(file, 0, expected.length + 1)).equals(asBuffer(expected))
}

export function commonLength(a: Uint8Array, b: Uint8Array): number {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}
