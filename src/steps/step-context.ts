import { Target, type PathWording } from '../check/target.js'
import type { Wording } from '../check/text-readings.js'
import type { Location } from '../fs/file-system.js'
import { storageOfTarget } from '../fs/real-paths.js'
import { platformFlavor, windowsRootOf } from '../path/flavor.js'
import { CommandEnvironment } from '../scenario/command-environment.js'
import { Commands } from '../scenario/commands.js'
import { startsAtHome, type Scenario } from '../scenario/scenario.js'
import { InputError } from '../support/errors.js'
import { announce } from '../support/notice.js'
import { quote } from '../text/show.js'
import { verbatim, type Expand } from '../text/template.js'
import type { TextRules } from '../text/text-rules.js'
import { withSlashesAfter } from '../text/windows-paths.js'
import type { Origin } from './origin.js'

const OUTSIDE_TEMP =
  "is outside the scenario's temp directory. Another scenario or run may have left it there."

/** What the body of a step works with. */
export class StepContext {
  readonly scenario: Scenario
  /** Writes to the run's report. */
  readonly log: (text: string) => void
  /** The paths that the step has named, for errors that do not name them. */
  readonly targets: Target[] = []
  /** One of those paths starts with `~`. */
  namesHome = false
  /** A failure now is not final, because `within` will try again. */
  willRetry = false
  /** It runs under `within`, whose time limit takes the place of any waiting of its own. */
  isRetried = false
  /** It failed under `within` at first, so a pass shows that something has happened since. */
  hasFailedATry = false
  /** The line of the one command whose output it reads, if it names one. */
  onlyCommand: string | undefined

  #expand: Expand
  /** The Windows directories that the step's variables have stood for. */
  readonly #directories = new Set<string>()
  readonly #onlyReads: boolean
  readonly #origin: () => Origin
  readonly #warnings = new Set<string>()

  /** A step that only reads has no need of the undo layer. */
  constructor(scenario: Scenario, log: (text: string) => void, onlyReads: boolean, origin: () => Origin) {
    this.#origin = origin
    this.#onlyReads = onlyReads
    this.scenario = scenario
    // V8 puts a function that is assigned straight to a property in its old heap, and the whole step would follow.
    const expand: Expand = (text) => scenario.variables.expandAndTell(text, (value) => this.#noteValue(value))
    this.#expand = expand
    this.log = log
  }

  /** A slot that expands its text later must take this now, while it is known where that text came from. */
  get expand(): Expand {
    return this.#expand
  }

  /** Reads a value from code. Its variables were expanded in the host's own step, and must not be again. */
  withoutVariables<Value>(read: () => Value): Value {
    const expand = this.#expand
    this.#expand = verbatim
    try {
      return read()
    } finally {
      this.#expand = expand
    }
  }

  /** The run's rules. Where the step has `$CWD/a/b` on Windows, they also take `\` for `/` in that path. */
  get textRules(): TextRules {
    if (!this.#isOnWindows) return this.scenario.run.textRules
    const { normalize, fallbackEncoding } = this.scenario.run.textRules
    const directories = this.#directories
    return {
      fallbackEncoding,
      // The expected text may not have been expanded yet.
      get normalize() {
        if (directories.size === 0) return normalize
        return (text: string) => withSlashesAfter([...directories], normalize?.(text) ?? text)
      },
    }
  }

  /** Where the step and its scenario are written. */
  get origin(): Origin {
    return this.#origin()
  }

  warn(text: string): void {
    // `within` runs a step many times.
    if (this.#warnings.has(text)) return
    this.#warnings.add(text)
    announce(this.log, `Warning: ${text}`)
  }

  /** The text that a step seeks, for the other readings of a negative check. */
  wording(written: string, syntax: Wording['syntax']): Wording {
    const { textRules } = this
    return { written, syntax, textRules, expand: this.expand, warn: (warning) => this.warn(warning) }
  }

  /** The one place where a step's text becomes a path. Without one, it is the working directory. */
  at(text: string | undefined, fsName?: string, kind?: 'file' | 'directory'): Target {
    const mount = this.scenario.mount(fsName)
    const { cwd, name } = mount
    const { variables } = this.scenario
    const fs = this.#onlyReads ? mount.direct : mount.fs
    const label = `${quote(text ?? cwd.toString())} in ${quote(name)} fs`
    if (kind === 'file' && (text?.endsWith('/') || (fs.flavor === 'win32' && text?.endsWith('\\')))) {
      throw new InputError(`${label} ends in a separator, so it names a directory where a file is wanted.`)
    }
    const wording: PathWording = {
      text: text ?? '.',
      cwd,
      isTildeRead: startsAtHome(text ?? '') && this.scenario.home !== undefined,
      warn: (warning) => this.warn(warning),
      variable: (key) => (variables.names.includes(key) ? variables.valueOf(key) : undefined),
      environment: (key) => this.#environment(key),
      globCheck: (glob) =>
        `there should be no files matching ${quote(glob)}${fsName ? ` in ${quote(fsName)} fs` : ''}`,
    }
    const path = text === undefined ? cwd : this.scenario.resolve(text, mount)
    const target = new Target(fs, path, label, wording, this.textRules)
    this.targets.push(target)
    this.namesHome ||= startsAtHome(text ?? '')
    if (this.#onlyReads && text?.includes('..') && !mount.vanishes) {
      const from = this.scenario.resolve(text.slice(0, text.indexOf('..')) || '.', mount)
      if (this.scenario.temp.isLeft(from, path)) this.warn(`${label} ${OUTSIDE_TEMP}`)
    }
    return target
  }

  file(text: string, fsName?: string): Target {
    return this.at(text, fsName, 'file')
  }

  get #isOnWindows(): boolean {
    return platformFlavor === 'win32' || this.scenario.mount().fs.flavor === 'win32'
  }

  #noteValue(value: string): void {
    if (windowsRootOf(value) !== '' && this.#isOnWindows) this.#directories.add(value)
  }

  /** Notes that the step copies from this path. */
  async asInput<Source extends Location>(source: Source): Promise<Source> {
    if (process.env.CUCUMBER_FS_UPDATE) this.scenario.inputs.push(await storageOfTarget(source))
    return source
  }

  /** A symlink's target is text, and stays as it is unless it starts at the scenario's home. */
  linkTarget(text: string, fsName?: string): string {
    const { scenario } = this
    return startsAtHome(text) && scenario.home
      ? scenario.resolve(text, scenario.mount(fsName)).toString()
      : text
  }

  /** Until a command has run, the code under test is in this process, and so has the real home. */
  #environment(name: string): string | undefined {
    const { scenario } = this
    const isOwnHome = name === 'HOME' && scenario.state(Commands).started.length > 0
    return (
      scenario.state(CommandEnvironment).settingOf(name) ??
      (isOwnHome ? scenario.home?.toString() : undefined)
    )
  }
}
