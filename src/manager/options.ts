import { limitsFrom, type ArchiveLimits } from '../archive/limits.js'
import type { FileSystemSource } from '../backends/sources.js'
import type { ChdirOption } from '../scenario/process-directory.js'
import type { KeepOption } from '../scenario/temp-directories.js'
import { BUILT_IN_VARIABLES, isVariableName, type Variable } from '../scenario/variables.js'
import { VOCABULARIES, type StepSetName, type VocabularyName } from '../steps/vocabularies.js'
import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { unknownName } from '../text/spelling.js'
import type { TextRules } from '../text/text-rules.js'
import {
  BOOLEAN,
  either,
  FUNCTION,
  enforce,
  enforceEach,
  isRecord,
  MILLISECONDS,
  STRINGS,
  type Rule,
} from './option-rules.js'

export interface FsManagerOptions {
  /** Sets several options at once: `cli` for a command-line tool, `aruba` for aruba's features. Any other option wins. */
  readonly preset?: 'cli' | 'aruba'
  /** Names beside the built-in `os` and `mem`, which they may replace. */
  readonly filesystems?: Readonly<Record<string, FileSystemSource>>
  /** A name or a source; `os` by default. `CUCUMBER_FS_DEFAULT` overrides it, and a tag `@fs:name` both. */
  readonly defaultFs?: string | FileSystemSource
  /** `['native']` by default. With `[]` only the hooks are defined, and `files.step` still runs every step. */
  readonly vocabularies?: readonly VocabularyName[]
  /** Sample step texts. Our definitions that match one are left out, so that yours can stay. */
  readonly omit?: readonly string[]
  /** Every scenario starts in a fresh temp directory. True by default with the `aruba` vocabulary. */
  readonly tempDir?: boolean
  /** Where temp directories are made. It is never emptied or removed. */
  readonly tempRoot?: string
  /** With `temporary`, each scenario has an empty home directory, for its commands and for `~` in a path. */
  readonly home?: 'real' | 'temporary'
  /** How long a command may run, or be waited for, in milliseconds: 15,000 by default. */
  readonly commandTimeout?: number
  /** When a temp directory stays, with its path logged. `CUCUMBER_FS_KEEP` overrides it. */
  readonly keep?: KeepOption
  /** Undo what the steps and `path()` did outside temp directories. True by default. */
  readonly restore?: boolean
  /** Whether the process's own directory follows the scenario's. `auto` does where it can. */
  readonly chdir?: ChdirOption
  /** More `$NAMES`: strings, or functions that are read at each use. */
  readonly variables?: Readonly<Record<string, Variable>>
  /** Variables also reach your own steps. True by default. */
  readonly expandInAllSteps?: boolean
  /** How much the steps let an archive unpack to: 1 GiB and 1,000,000 entries by default. */
  readonly archiveLimits?: ArchiveLimits
  /** Applied to both sides of every check of text, in files and output, and never to set-up. */
  readonly normalize?: (text: string) => string
  /** How checks read a text file that is not UTF-8. Without it, such a file fails them. */
  readonly fallbackEncoding?: 'windows-1252'
}

const KEEP_RULE = either('never', 'failed', 'always')

const PRESETS: Record<NonNullable<FsManagerOptions['preset']>, FsManagerOptions> = {
  cli: { vocabularies: ['native', 'interactive', 'snapshots', 'faults'], tempDir: true, home: 'temporary' },
  aruba: { vocabularies: ['aruba', 'interactive'], tempDir: true },
}

const RULES: Record<keyof FsManagerOptions, Rule> = {
  preset: either('cli', 'aruba'),
  filesystems: ['an object of names and filesystems', isRecord],
  defaultFs: [
    'a name or a filesystem',
    (value) => isRecord(value) || ['string', 'function'].includes(typeof value),
  ],
  vocabularies: STRINGS,
  omit: STRINGS,
  tempDir: BOOLEAN,
  tempRoot: ['a path', (value) => typeof value === 'string' && value !== ''],
  home: either('real', 'temporary'),
  commandTimeout: MILLISECONDS,
  keep: KEEP_RULE,
  restore: BOOLEAN,
  chdir: ['true, false or "auto"', (value) => typeof value === 'boolean' || value === 'auto'],
  variables: ['an object of names and values', isRecord],
  expandInAllSteps: BOOLEAN,
  archiveLimits: ['an object with bytes, entries or both', isRecord],
  normalize: FUNCTION,
  fallbackEncoding: either('windows-1252'),
}

export function checkOptions(options: FsManagerOptions): void {
  enforceEach(RULES, options)
  limitsFrom(options.archiveLimits)
  for (const name of options.vocabularies ?? []) {
    if (!Object.hasOwn(VOCABULARIES, name))
      throw new InputError(unknownName('vocabulary', name, Object.keys(VOCABULARIES)))
  }
  for (const [name, value] of Object.entries(options.variables ?? {})) {
    if (BUILT_IN_VARIABLES.includes(name))
      throw new InputError(`The variable $${name} is built in. Choose another name.`)
    if (!isVariableName(name)) {
      throw new InputError(
        `${quote(name)} cannot name a variable. Use letters, digits and "_", without the "$".`,
      )
    }
    enforce(
      `The variable $${name}`,
      ['a string or a function', (it) => ['string', 'function'].includes(typeof it)],
      value,
    )
  }
}

export function withPreset(options: FsManagerOptions): FsManagerOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return { ...(options.preset && PRESETS[options.preset]), ...Object.fromEntries(given) }
}

export function stepSetsFrom({
  preset,
  vocabularies = ['native'],
}: FsManagerOptions): readonly StepSetName[] {
  return preset === 'aruba' && vocabularies.includes('aruba')
    ? [...vocabularies, 'aruba-preset']
    : vocabularies
}

export function keepFrom(options: FsManagerOptions): KeepOption {
  const fromEnvironment = process.env.CUCUMBER_FS_KEEP
  if (!fromEnvironment) return options.keep ?? 'never'
  enforce('CUCUMBER_FS_KEEP', KEEP_RULE, fromEnvironment)
  return fromEnvironment as KeepOption
}

export function textRulesFrom({ normalize, fallbackEncoding }: FsManagerOptions): TextRules {
  if (!normalize) return { fallbackEncoding }
  const checked = (text: string): string => {
    const result = normalize(text)
    enforce('What the option normalize returns', ['a string', (value) => typeof value === 'string'], result)
    return result
  }
  return { normalize: checked, fallbackEncoding }
}
