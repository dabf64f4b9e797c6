import { FsPath } from '../fs-path/fs-path.js'
import type { FileSystem } from '../fs/file-system.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import type { Warn } from './other-readings.js'

/** A path as its author wrote it, with what a negative check needs to read it in other ways. */
export interface PathWording {
  /** With the step's variables expanded. */
  readonly text: string
  readonly cwd: AbsolutePath
  /** The vocabulary has a meaning of its own for a leading `~`. */
  readonly isTildeRead?: boolean
  readonly warn: Warn
  readonly variable?: (name: string) => string | undefined
  /** What the scenario has set for its commands. */
  readonly environment?: (name: string) => string | undefined
  /** The check that nothing matches a glob. */
  readonly globCheck?: (glob: string) => string
}

/** A path under check, with the words that name it in a failure: `"dist" in "mem" fs`. */
export class Target extends FsPath {
  readonly label: string
  readonly wording: PathWording | undefined

  constructor(fs: FileSystem, path: AbsolutePath, label: string, wording?: PathWording) {
    super(fs, path)
    this.label = label
    this.wording = wording
  }
}
