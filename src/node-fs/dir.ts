import type { Dirent } from 'node:fs'
import { codedError } from './errors.js'

type Callback<Value> = (error: Error | null, value?: Value) => void

/** What `opendir` gives. The whole listing is read when the directory is opened. */
export class Dir {
  readonly path: string
  #entries: Iterator<Dirent, undefined> | undefined

  constructor(path: string, entries: readonly Dirent[]) {
    this.path = path
    this.#entries = entries.values()
  }

  readSync(): Dirent | null {
    return this.#open().next().value ?? null
  }

  closeSync(): void {
    this.#open()
    this.#entries = undefined
  }

  read(callback?: Callback<Dirent | null>): Promise<Dirent | null> | undefined {
    return later(() => this.readSync(), callback)
  }

  close(callback?: Callback<void>): Promise<void> | undefined {
    return later(() => this.closeSync(), callback)
  }

  async *[Symbol.asyncIterator](): AsyncIterableIterator<Dirent> {
    try {
      for (let entry; (entry = this.readSync());) yield entry
    } finally {
      this.#entries = undefined
    }
  }

  [Symbol.dispose](): void {
    this.#entries = undefined
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#entries = undefined
  }

  #open(): Iterator<Dirent, undefined> {
    if (this.#entries) return this.#entries
    throw codedError('ERR_DIR_CLOSED', 'Directory handle was closed')
  }
}

function later<Value>(work: () => Value, callback: Callback<Value> | undefined): Promise<Value> | undefined {
  const result = new Promise<Value>((resolve) => resolve(work()))
  if (!callback) return result
  result.then(
    (value) => process.nextTick(callback, null, value),
    (error: unknown) => process.nextTick(callback, error),
  )
  return undefined
}
