import type { Location } from '../fs/file-system.js'
import type { Entry } from './entry.js'

/** An entry to be packed. A file's bytes are read only as it is packed, to save memory. */
export type Source = Entry<Location & { readonly size: number }>

export type Writer = (sources: readonly Source[], output: Output) => Promise<void>

/** Buffers the writes to a new file, because each one may be a request to a server. */
export class Output {
  readonly #file: Location
  #pieces: Uint8Array[] = []
  #length = 0
  #exists = false

  constructor(file: Location) {
    this.#file = file
  }

  add(piece: Uint8Array): void {
    this.#pieces.push(piece)
    this.#length += piece.length
  }

  async flushIfFull(): Promise<void> {
    if (this.#length >= (this.#file.fs.chunkSize ?? 2 ** 20)) await this.flush()
  }

  async flush(): Promise<void> {
    const { fs, path } = this.#file
    const bytes = Buffer.concat(this.#pieces)
    this.#pieces = []
    this.#length = 0
    await (this.#exists ? fs.appendFile(path, bytes) : fs.writeFile(path, bytes, { exclusive: true }))
    this.#exists = true
  }
}
