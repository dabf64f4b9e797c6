import type { FileSystemSource } from '../backends/sources.js'
import { resultOf, type CommandResult } from '../commands/command-result.js'
import type { RecordedRun } from '../commands/recorded-run.js'
import { FsPath } from '../fs-path/fs-path.js'
import type { FileSystem } from '../fs/file-system.js'
import { createNodeFs } from '../node-fs/node-fs.js'
import { AbsolutePath } from '../path/absolute-path.js'
import type { RelativePath } from '../path/relative-path.js'
import { environmentView } from '../scenario/command-environment.js'
import { Commands } from '../scenario/commands.js'
import { ScenarioFaults } from '../scenario/faults.js'
import type { StepTable } from '../steps/call-from-code.js'
import type { StepValue } from '../steps/values.js'
import { stepsOf } from '../steps/vocabularies.js'
import { InputError } from '../support/errors.js'
import { adapterOf } from './adapter.js'
import { runFromCode, startFromCode, type RunOptions, type StartOptions } from './commands-from-code.js'
import { checkOptions, stepSetsFrom, withPreset, type FsManagerOptions } from './options.js'
import { registerWithCucumber } from './register-with-cucumber.js'
import { Run } from './run.js'
import type { Runner } from './runner.js'
import type { ScenarioOptions } from './scenario-options.js'
import { runStandalone } from './standalone-scenario.js'
import type { StartedCommand } from './started-command.js'

let registered: Run | undefined

/** Holds the named filesystems and the scenario's place in them, and gives Cucumber the steps. */
export class FsManager {
  readonly #options: FsManagerOptions
  readonly #run: Run

  constructor(options: FsManagerOptions = {}) {
    checkOptions(options)
    this.#options = withPreset(options)
    this.#run = new Run(this.#options)
  }

  /** Defines the steps and hooks, in Cucumber unless another runner is given. A second call does no harm. */
  register(runner?: Runner): this {
    if (registered === this.#run) return this
    if (registered) {
      throw new InputError(
        'Another FsManager is already registered, and a second would define every step twice. Either import ' +
          "'cucumber-fs/register' or call register() on one manager of your own, and share that one.",
      )
    }
    const { omit, expandInAllSteps = true } = this.#options
    const adapter = runner === undefined ? registerWithCucumber : adapterOf(runner)
    adapter(this.#run, stepsOf(stepSetsFrom(this.#options), omit), expandInAllSteps)
    registered = this.#run
    return this
  }

  /** Adds a filesystem, or replaces one, for scenarios that have not used the name yet. */
  registerFs(name: string, source: FileSystemSource): this {
    this.#run.settings.sources.add(name, source)
    return this
  }

  /** The scenario's working directory on the default filesystem: `$CWD`. */
  get cwd(): string {
    return this.#run.scenario.mount().cwd.toString()
  }

  /** Where the run started: `$TEST_DIR`. */
  get testDir(): string {
    return this.#run.settings.testDir.toString()
  }

  /** A path from the scenario's working directory. What is done through it is undone like a step's work. */
  path(path: string | AbsolutePath | RelativePath, fsName?: string): FsPath {
    const { scenario } = this.#run
    const mount = scenario.mount(fsName)
    if (path instanceof AbsolutePath) return new FsPath(mount.fs, path)
    return new FsPath(
      mount.fs,
      typeof path === 'object' ? mount.cwd.resolve(path.toString()) : scenario.resolve(path, mount),
    )
  }

  /** A filesystem as this scenario has it. What is done through it is undone like a step's work. */
  fs(name?: string): FileSystem {
    return this.#run.scenario.mount(name).fs
  }

  /**
   * An object shaped like `node:fs`, for the code under test. Each call works on the filesystem as the scenario
   * then under way has it, from its working directory there. What is done through it is not undone.
   */
  nodeFs(name?: string): typeof import('node:fs') {
    const run = this.#run
    // An unknown name is refused now. A known one is not opened before it is used.
    if (name !== undefined && !run.settings.sources.has(name)) run.scenario.mount(name)
    return createNodeFs(() => {
      const { scenario } = run
      const { direct, cwd } = scenario.mount(name)
      const isDefault = name === undefined || name === scenario.defaultName
      return { fs: direct, cwd, faults: isDefault ? scenario.state(ScenarioFaults).inForce : undefined }
    })
  }

  /**
   * Runs one of our steps from a step or hook of yours. It can be of any vocabulary, registered or not.
   *
   * Each value fills one slot whole, needs no quotes, and is never read as part of the step. A value after the
   * final colon is the doc string or the table.
   *
   * @example
   * Given('eine Datei {string} mit:', (name, text) => files.step`there is a file ${name} with content: ${text}`)
   */
  step(words: TemplateStringsArray, ...values: (StepValue | StepTable)[]): Promise<void>
  /**
   * Runs one of our steps, written just as in a feature file but without its keyword.
   *
   * @example
   * Before(() => files.step('there are these files:', '- package.json: "{}"'))
   */
  step(text: string, block?: string | StepTable): Promise<void>
  step(first: unknown, ...rest: unknown[]): Promise<void> {
    return this.#run.current.callStep(first, rest)
  }

  /**
   * Runs a command to its end as `I run` does, so that the checks of status and output read it. A line is split
   * into words, and its variables are expanded. A list is the program and its arguments, taken as they are.
   * It resolves whatever the status, and rejects if the program cannot start or does not finish in time.
   */
  run(command: string | readonly string[], options?: RunOptions): Promise<CommandResult> {
    if (this.#options.home === 'temporary') this.#assertInRun('run')
    return runFromCode(this.#run.current, command, options)
  }

  /**
   * Starts a command as `I run … interactively` does, and goes on. The steps can then act on it, and so can you.
   *
   * @example
   * const wizard = await files.start('my-tool init', { terminal: true })
   * await wizard.answer('Project name', 'shop')
   */
  start(command: string | readonly string[], options?: StartOptions): Promise<StartedCommand> {
    this.#assertInRun('start')
    return startFromCode(this.#run.current, command, options)
  }

  /** Hands the checks of status and output a run that you made yourself. It works on any filesystem. */
  record(result: RecordedRun): void {
    this.#run.scenario.state(Commands).record(result)
  }

  /** The results of the scenario's commands so far, oldest first. */
  get commands(): readonly CommandResult[] {
    return this.#run.scenario.state(Commands).started.map(resultOf)
  }

  /**
   * The environment of the scenario's commands, to read, assign to and `delete` from.
   * Changes last until the scenario ends, and `process.env` is untouched.
   */
  get env(): Record<string, string | undefined> {
    return environmentView(() => this.#run.scenario)
  }

  /**
   * Tries a check of yours again and again until it passes, and resolves to what it returned. The check fails by
   * throwing or by returning `false` or `null`. Your step's own timeout must be longer than `seconds`.
   *
   * @example
   * Then('the job is done', () => files.within(3, async () => assert.equal(await job.state(), 'done')))
   */
  within<Value>(seconds: number, check: () => Value | Promise<Value>): Promise<Value> {
    return this.#run.current.retry(seconds, check)
  }

  /**
   * Runs a function as one scenario, where there is no Cucumber. It starts in a temp directory unless the option
   * `tempDir` is false, and is cleaned up before the promise settles. Calls that overlap take turns.
   *
   * @example
   * test('builds', () => files.scenario(async () => {
   *   await files.run('my-tool build')
   *   await files.step`there should be a file "dist/app.js"`
   * }))
   */
  scenario<Value>(body: () => Value | Promise<Value>, options?: ScenarioOptions): Promise<Value> {
    return runStandalone(this.#run, body, options)
  }

  /** Puts the values of variables into text. */
  expand(text: string): string {
    return this.#run.scenario.variables.expand(text)
  }

  /** Outside a run there is no temporary home, and no end at which to stop a command. */
  #assertInRun(method: string): void {
    if (this.#run.hasBegun) return
    throw new InputError(`Call files.${method} in a step, in a hook, or inside files.scenario(…).`)
  }
}
