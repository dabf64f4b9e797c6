import type { CompareFiles } from '../check/compare-directories.js'
import type { Kind } from '../check/presence.js'
import type { Target } from '../check/target.js'
import type { Location } from '../fs/file-system.js'
import type { Ignore } from '../text/glob.js'

/** A list of globs to ignore, with its text as the step has it. */
export interface IgnoreList {
  readonly ignore: Ignore
  readonly written: string
}

/** How an expectation is stored. */
export interface Format {
  readonly compareFiles: CompareFiles
  /** Where an entry of the expected side really is. */
  storedAt(entry: Location): Location
  /** What to store for an actual file, or undefined to copy its bytes. */
  textFor(actual: Location, old: Location | undefined): Promise<string | undefined>
  linkFor(target: string): string
  /** What to do about a temp path that it cannot store. */
  readonly tempPathAdvice: string
}

/** A golden file or a snapshot, and what is checked against it. */
export interface Expectation {
  readonly actual: Target
  /** What is written through this lasts. */
  readonly expected: Target
  readonly fsName: string
  readonly kind: Kind
  readonly ignoring?: IgnoreList
  readonly format: Format
  /** Replaces the usual words for an expected side that is not there. */
  readonly whenMissing?: string
}
