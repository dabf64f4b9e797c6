import { constants } from 'node:fs'
import { lazy } from '../support/lazy.js'
import { optionsOf, type GivenOptions } from './arguments.js'
import { notOffered } from './calls.js'
import { gathered, isChunks } from './data.js'
import { parts } from './memfs-parts.js'
import type { Method } from './method.js'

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
      await super.writeFile((await whole(data, options)) as never, options as never)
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
    (methods[name] as Method)(target, await whole(data, options), options)
  return {
    ...methods,
    constants,
    writeFile: gathering('writeFile'),
    appendFile: gathering('appendFile'),
    glob: 'glob' in fs ? () => notOffered('glob') : undefined,
    watch: () => notOffered('watch'),
  }
}

function whole(data: unknown, options: unknown): unknown {
  return isChunks(data) ? gathered(data, optionsOf(options as GivenOptions).encoding) : data
}
