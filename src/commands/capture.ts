import type { Written } from './command-record.js'
import { readOutput, type Reading } from './read-output.js'

const MIB = 1024 * 1024
const KEPT_AT_END = MIB

/** How much output one scenario may still keep. */
export class Allowance {
  left = 128 * MIB
}

/** What a command writes to one stream. Past the allowance, only the end is kept. */
export class Capture implements Written {
  readonly #allowance: Allowance
  readonly #start: Buffer[] = []
  readonly #end: Buffer[] = []
  #endLength = 0
  #reading: Reading | undefined
  dropped = 0

  constructor(allowance: Allowance) {
    this.#allowance = allowance
  }

  add(chunk: Buffer): void {
    this.#reading = undefined
    if (this.#allowance.left > 0) {
      this.#allowance.left -= chunk.length
      this.#start.push(chunk)
      return
    }
    this.#end.push(chunk)
    this.#endLength += chunk.length
    for (let oldest; (oldest = this.#end[0]) && this.#endLength - oldest.length >= KEPT_AT_END;) {
      this.#end.shift()
      this.#endLength -= oldest.length
      this.dropped += oldest.length
    }
  }

  get pieces(): Reading['pieces'] {
    return this.#read().pieces
  }

  get piecesWith(): Reading['piecesWith'] {
    return this.#read().piecesWith
  }

  get hasStrayBytes(): boolean {
    return this.#read().hasStrayBytes
  }

  get otherReading(): Reading['otherReading'] {
    return this.#read().otherReading
  }

  #read(): Reading {
    if (this.#reading) return this.#reading
    const runs = this.dropped > 0 ? [this.#start, this.#end] : [[...this.#start, ...this.#end]]
    return (this.#reading = readOutput(runs.map((chunks) => Buffer.concat(chunks))))
  }
}
