import type { Written } from './command-record.js'
import { readOutput, type Reading } from './read-output.js'
import { now } from './waiting.js'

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
  /** How long the start was, and when, after each of its chunks. */
  readonly #arrivals: { length: number; time: number }[] = []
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
      this.#arrivals.push({ length: (this.#arrivals.at(-1)?.length ?? 0) + chunk.length, time: now() })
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

  get isEmpty(): boolean {
    return !this.#arrivals.at(-1)?.length && this.#endLength === 0
  }

  /** All that was kept before the first gap. */
  get bytes(): Buffer {
    return Buffer.concat(this.dropped > 0 ? this.#start : [...this.#start, ...this.#end])
  }

  /** When it reached this length. */
  arrivalOf(wanted: number): number {
    return this.#arrivals.find(({ length }) => length >= wanted)?.time ?? now()
  }

  lengthAt(moment: number): number {
    return this.#arrivals.findLast(({ time }) => time <= moment)?.length ?? 0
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
    return (this.#reading = readOutput(
      this.dropped > 0 ? [this.bytes, Buffer.concat(this.#end)] : [this.bytes],
    ))
  }
}
