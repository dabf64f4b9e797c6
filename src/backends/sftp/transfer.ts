import type { FileEntry } from 'ssh2'
import type { DirectoryEntry } from '../../fs/file-system.js'
import { each } from '../../support/each.js'
import { asBuffer } from '../../text/decode.js'
import { kindIn, statsFrom } from './attributes.js'
import { accepting, STATUS } from './refusal.js'
import type { Session } from './session.js'
import { mayBeUndecodable, withDistinctNames } from './undecodable.js'

/** Fits, with its header, in the 34,000 bytes that every server takes as one packet. */
const PIECE = 30 * 1024
const PIECES_IN_FLIGHT = 64
const MAX_PAGES_IN_FLIGHT = 16

/** An open file. */
export interface Handle {
  readonly session: Session
  readonly handle: Buffer
}

function offsetsBetween(start: number, end: number): number[] {
  return Array.from({ length: Math.ceil((end - start) / PIECE) }, (_, index) => start + index * PIECE)
}

/** Fills `bytes` up to the file's end. Knowing its latest `size` saves a request that would only find the end. */
export async function readAt(
  file: Handle,
  bytes: Uint8Array,
  position: number,
  size: number,
): Promise<number> {
  const buffer = asBuffer(bytes)
  let end = buffer.length
  const readPiece = async (start: number, stop: number): Promise<void> => {
    // A server may give less than it is asked for, anywhere in the file.
    for (let offset = start; offset < Math.min(stop, end);) {
      const count = await file.session.ask<number>((sftp, reply) =>
        sftp.read(file.handle, buffer, offset, stop - offset, position + offset, reply),
      )
      offset += count
      if (count === 0 || (offset < stop && position + offset === size)) end = Math.min(end, offset)
    }
  }
  const expected = Math.min(buffer.length, Math.max(size - position, 0) + 1)
  const readSpan = (from: number, to: number): Promise<void> =>
    each(offsetsBetween(from, to), PIECES_IN_FLIGHT, (start) => readPiece(start, Math.min(start + PIECE, to)))
  await readSpan(0, expected)
  if (end > expected) await readSpan(expected, end)
  return end
}

export async function readAll(file: Handle, size: number): Promise<Buffer> {
  const parts: Buffer[] = []
  for (let position = 0, length = size + 1; ; position += length, length = PIECE * PIECES_IN_FLIGHT) {
    const part = Buffer.allocUnsafe(length)
    const count = await readAt(file, part, position, size)
    parts.push(part.subarray(0, count))
    if (count < length) return parts.length === 1 ? part.subarray(0, count) : Buffer.concat(parts)
  }
}

export function writeAt({ session, handle }: Handle, bytes: Uint8Array, position: number): Promise<void> {
  const buffer = asBuffer(bytes)
  return each(offsetsBetween(0, buffer.length), PIECES_IN_FLIGHT, (offset) =>
    session.ask((sftp, reply) =>
      sftp.write(handle, buffer, offset, Math.min(PIECE, buffer.length - offset), position + offset, reply),
    ),
  )
}

export function readListing(session: Session, remote: string): Promise<FileEntry[]> {
  return session.reading(
    (sftp, reply) => sftp.opendir(remote, reply),
    (handle) => readPages({ session, handle }),
  )
}

export async function readDirectory(session: Session, remote: string): Promise<DirectoryEntry[]> {
  const listed = await readListing(session, remote)
  const entries = await Promise.all(
    listed.map(async ({ filename: name, attrs }) => ({
      name,
      kind:
        kindIn(attrs) ??
        statsFrom(mayBeUndecodable(name) ? attrs : await session.lstat(`${remote}/${name}`)).kind,
    })),
  )
  return withDistinctNames(entries)
}

/** Asks for two pages at once, so that a small directory takes one round trip, and for more as it proves larger. */
async function readPages({ session, handle }: Handle): Promise<FileEntry[]> {
  const nextPage = (): Promise<FileEntry[] | undefined> =>
    session.ask<FileEntry[]>((sftp, reply) => sftp.readdir(handle, reply)).catch(accepting(STATUS.endOfFile))
  const pages: (FileEntry[] | undefined)[] = []
  for (let length = 2; !pages.includes(undefined); length = Math.min(length * 4, MAX_PAGES_IN_FLIGHT)) {
    pages.push(...(await Promise.all(Array.from({ length }, nextPage))))
  }
  return pages.flatMap((page) => page ?? [])
}
