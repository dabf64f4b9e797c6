import type { Unseen } from '../text/unseen.js'

/** What a command wrote to one stream, without colour codes and with CRLF as LF. */
export interface Written {
  /** One piece, or the two on either side of what was dropped. */
  readonly pieces: readonly string[]
  /** The pieces for a search that names something which they lack. */
  readonly piecesWith: (unseen: Unseen) => readonly string[]
  /** How many bytes there was no room for. */
  readonly dropped: number
  /** Some bytes were not UTF-8, and stand as U+FFFD. */
  readonly hasStrayBytes: boolean
  /** For a stream that may be UTF-16 in part or without a mark: the ASCII in it, in either encoding. */
  readonly otherReading: (() => string) | undefined
}

export type Ending =
  | { readonly status: number }
  | { readonly signal: string }
  | { readonly overran: number }
  /** `unknown` is for a run that the host recorded without a status. */
  | { readonly state: 'running' | 'unknown' }

/** A command that has started. */
export interface CommandRecord {
  /** The command line, with the values of its variables. */
  readonly command: string
  /** Names it at the start of a sentence. */
  readonly title: string
  /** A likely mistake in how it was written. */
  readonly note?: string
  readonly ending: Ending
  readonly stdout: Written
  readonly stderr: Written
  /** The streams that the host's own run did not read. */
  readonly uncaptured?: readonly string[]
  /** What its terminal shows, if it has one. All of its output then counts as `stdout`. */
  readonly screen?: string
}
