import realFs from 'node:fs'
import type { FileHandle } from 'node:fs/promises'
import type { Stream } from 'node:stream'
import { optionsOf, type GivenOptions } from './arguments.js'
import type { Standpoint } from './call.js'
import { assertLocal } from './forms.js'
import type { Method } from './method.js'

/** Node's own streams, told to make their calls on `fs`. */
export function streamsOver(fs: object, where: () => Standpoint): Record<string, unknown> {
  const [ReadStream, WriteStream] = (['ReadStream', 'WriteStream'] as const).map((name) => {
    const Base = realFs[name]
    // Not a class, since graceful-fs and others call these without `new`.
    function FileStream(this: unknown, path: unknown, given?: GivenOptions): Stream {
      assertLocal(where().fs, `create${name}`)
      const stream = (this instanceof Base ? this : Object.create(Base.prototype)) as Stream
      const options: { fd?: number | FileHandle | null } & object = optionsOf(given)
      const handle = typeof options.fd === 'object' ? options.fd : null
      const source = handle ? { fd: handle.fd, fs: closingThrough(handle, fs) } : { fs }
      Reflect.apply(Base, stream, [path, { ...options, ...source }])
      // Bun resolves it against the directory of the process, and opens it on the next tick.
      if (typeof path === 'string' && 'path' in stream && stream.path) stream.path = path
      return stream
    }
    FileStream.prototype = Base.prototype
    return FileStream
  }) as [Method, Method]
  return {
    ReadStream,
    WriteStream,
    FileReadStream: ReadStream,
    FileWriteStream: WriteStream,
    createReadStream: (path: unknown, options: unknown) => ReadStream(path, options),
    createWriteStream: (path: unknown, options: unknown) => WriteStream(path, options),
  }
}

/** So that the handle knows it is closed, and closing it again does no harm. */
function closingThrough(handle: FileHandle, fs: object): object {
  return { ...fs, close: (_: number, done: Method) => void handle.close().then(() => done(), done) }
}
