import type { FileSystem } from '../fs/file-system.js'
import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { unknownName } from '../text/spelling.js'
import { memoryFs } from './memory/memory-fs.js'
import { osFs } from './os-fs.js'
import { toFileSystem, type FileSystemLike } from './to-file-system.js'

/** An instance lives for the run. A function is called on first use in each scenario. */
export type FileSystemSource = FileSystemLike | (() => FileSystemLike)

export interface Opened {
  readonly fs: FileSystem
  /** It was made for this use, so whoever asked for it closes it. */
  readonly isFresh: boolean
}

/** The run's filesystems by name. */
export class Sources {
  readonly #sources = new Map<string, FileSystem | (() => FileSystemLike)>([
    ['os', osFs()],
    ['mem', memoryFs],
  ])

  add(name: string, source: FileSystemSource): void {
    if (typeof name !== 'string' || name === '') throw new InputError('A filesystem needs a name.')
    this.#sources.set(name, typeof source === 'function' ? source : toFileSystem(source, roleOf(name)))
  }

  has(name: string): boolean {
    return this.#sources.has(name)
  }

  /** `others` are names that the caller knows besides these. */
  assertKnown(name: string, origin = '', others: Iterable<string> = []): void {
    if (this.has(name)) return
    throw new InputError(
      origin + unknownName('filesystem', name, [...new Set([...this.#sources.keys(), ...others])]),
    )
  }

  open(name: string): Opened {
    this.assertKnown(name)
    const source = this.#sources.get(name)!
    if (typeof source !== 'function') return { fs: source, isFresh: false }
    return { fs: toFileSystem(source(), `What the function for ${quote(name)} fs returns`), isFresh: true }
  }

  isDisk(name: string): boolean {
    return this.#sources.get(name) === osFs() || this.#sources.get(name) === osFs
  }

  async close(): Promise<void> {
    const instances = new Set([...this.#sources.values()].filter((source) => typeof source !== 'function'))
    await Promise.all([...instances].map(async (fs) => fs.close?.()))
  }
}

function roleOf(name: string): string {
  return `The filesystem ${quote(name)}`
}
