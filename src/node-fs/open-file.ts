import { memoryFs } from '../backends/memory/memory-fs.js'
import type { FileStats, FileSystem } from '../fs/file-system.js'
import type { Task, Tasks } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'
import { asBuffer } from '../text/decode.js'
import type { OpenFlags } from './arguments.js'
import { ioOf } from './call.js'
import { refusal } from './errors.js'

const OWNER_READ_WRITE = 0o600

/** A `FileSystem` has no descriptors, so an open file is a real path, and each write goes straight to it. */
export class OpenFile {
  fs: FileSystem
  path: AbsolutePath
  readonly flags: OpenFlags
  #position = 0

  constructor(fs: FileSystem, path: AbsolutePath, flags: OpenFlags) {
    this.fs = fs
    this.path = path
    this.flags = flags
  }

  /** The filesystem that it was opened on, though the scenario may have moved on to another. */
  get io(): Tasks {
    return ioOf(this.fs)
  }

  *stat(): Task<FileStats> {
    const stats = yield* this.io.stat(this.path)
    if (!stats) throw refusal('ENOENT')
    return stats
  }

  *read(buffer: Uint8Array, position: number | null): Task<number> {
    if (!this.flags.reads) throw refusal('EBADF')
    const count = yield* this.#despiteMode(() =>
      this.io.readInto(this.path, buffer, position ?? this.#position),
    )
    if (position === null) this.#position += count
    return count
  }

  *readRest(): Task<Buffer> {
    if (!this.flags.reads) throw refusal('EBADF')
    const rest = (yield* this.#contents()).subarray(this.#position)
    this.#position += rest.length
    return rest
  }

  *write(bytes: Uint8Array, position: number | null): Task<number> {
    if (!this.flags.writes) throw refusal('EBADF')
    if (bytes.length === 0) return 0
    const { size } = yield* this.stat()
    const start = this.flags.appends ? size : (position ?? this.#position)
    if (start >= size)
      yield* this.#append(start === size ? bytes : Buffer.concat([Buffer.alloc(start - size), bytes]))
    else {
      const whole = Buffer.concat([yield* this.#contents()], Math.max(size, start + bytes.length))
      whole.set(bytes, start)
      yield* this.#replace(whole)
    }
    if (position === null) this.#position = start + bytes.length
    return bytes.length
  }

  *truncate(length: number): Task<void> {
    if (!this.flags.writes) throw refusal('EINVAL')
    const { size } = yield* this.stat()
    if (length >= size) yield* this.#append(Buffer.alloc(length - size))
    else yield* this.#replace(length === 0 ? Buffer.alloc(0) : (yield* this.#contents()).subarray(0, length))
  }

  /** A private copy, on which descriptors live on once the file has lost its name. */
  *copy(): Task<Pick<OpenFile, 'fs' | 'path'>> {
    const fs = memoryFs()
    const path = AbsolutePath.parse('/unlinked', 'posix')
    fs.sync?.writeFile(path, yield* this.#contents(), { mode: (yield* this.stat()).mode })
    return { fs, path }
  }

  *#contents(): Task<Buffer> {
    return asBuffer(yield* this.#despiteMode(() => this.io.readFile(this.path)))
  }

  #append(bytes: Uint8Array): Task<void> {
    return this.#despiteMode(() => this.io.appendFile(this.path, bytes))
  }

  #replace(bytes: Uint8Array): Task<void> {
    return this.#despiteMode(() => this.io.writeFile(this.path, bytes))
  }

  /** Permission is checked at `open` alone: a file that is made with mode 0444 can still be filled. */
  *#despiteMode<Result>(access: () => Task<Result>): Task<Result> {
    try {
      return yield* access()
    } catch (error) {
      const mode = codeOf(error) === 'EACCES' ? (yield* this.stat()).mode : undefined
      if (mode === undefined) throw error
      yield* this.io.chmod(this.path, mode | OWNER_READ_WRITE)
      try {
        return yield* access()
      } finally {
        yield* this.io.chmod(this.path, mode)
      }
    }
  }
}
