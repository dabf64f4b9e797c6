import { constants } from 'node:fs'
import { lazy } from '../support/lazy.js'
import { bytesOf, optionsOf, type GivenOptions } from './arguments.js'
import { notOffered } from './calls.js'
import type { Method } from './forms.js'
import { parts } from './memfs-parts.js'

const readline = lazy<typeof import('node:readline')>('node:readline')

/** memfs's promises over the callbacks of `fs`, with what they lack of Node's. */
export function promisesOver(fs: object): object {
  const { FsPromises, FileHandle } = parts()

  class Handle extends FileHandle {
    readLines(options?: object): AsyncIterable<string> {
      const input = this.createReadStream(options) as unknown as NodeJS.ReadableStream
      return readline().createInterface({ input, crlfDelay: Infinity })
    }

    override async writeFile(data: unknown, options?: unknown): Promise<void> {
      await super.writeFile(
        (isChunks(data) ? await gathered(data, options) : data) as never,
        options as never,
      )
    }

    override appendFile(data: unknown, options?: unknown): Promise<void> {
      return this.writeFile(data, options)
    }
  }

  const {
    fs: _fs,
    FileHandle: _class,
    ...methods
  } = new FsPromises(fs as never, Handle as never) as unknown as Record<string, unknown>
  const gathering = (name: string) => async (target: unknown, data: unknown, options?: unknown) =>
    (methods[name] as Method)(target, isChunks(data) ? await gathered(data, options) : data, options)
  return {
    ...methods,
    constants,
    writeFile: gathering('writeFile'),
    appendFile: gathering('appendFile'),
    glob: 'glob' in fs ? () => notOffered('glob') : undefined,
    watch: () => notOffered('watch'),
  }
}

/** The promises also take their data as an iterable of chunks, or a stream. */
function isChunks(data: unknown): data is AsyncIterable<unknown> {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false
  return Symbol.iterator in data || Symbol.asyncIterator in data
}

async function gathered(data: AsyncIterable<unknown>, options: unknown): Promise<Buffer> {
  const { encoding } = optionsOf(options as GivenOptions)
  const chunks: Buffer[] = []
  for await (const chunk of data) chunks.push(Buffer.from(bytesOf(chunk, encoding)))
  return Buffer.concat(chunks)
}
