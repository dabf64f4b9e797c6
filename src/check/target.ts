import { homedir } from 'node:os'
import { FsPath } from '../fs-path/fs-path.js'
import type { FileSystem } from '../fs/file-system.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { notice } from '../support/notice.js'
import type { TextRules } from '../text/text-rules.js'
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

/** What a shell in the scenario's directory would put in place of `$name`. */
export function shellValue(name: string, { cwd, environment }: PathWording): string | undefined {
  if (name === 'PWD') return cwd.toString()
  const inherited = Object.hasOwn(process.env, name) ? process.env[name] : undefined
  return environment?.(name) ?? inherited ?? (name === 'HOME' ? homedir() : undefined)
}

/** Code that has no step, such as the chai plugin, gives a path without its wording. */
export function wordingOf(target: Target): PathWording {
  return target.wording ?? { text: target.toString(), cwd: target.path.root, warn: notice }
}

/** A path under check, with the words that name it in a failure: `"dist" in "mem" fs`. */
export class Target extends FsPath {
  readonly label: string
  readonly wording: PathWording | undefined
  readonly textRules: TextRules

  constructor(
    fs: FileSystem,
    path: AbsolutePath,
    label: string,
    wording?: PathWording,
    textRules: TextRules = {},
  ) {
    super(fs, path)
    this.label = label
    this.wording = wording
    this.textRules = textRules
  }
}
