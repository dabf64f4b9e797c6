import { tmpdir } from 'node:os'
import { Sources } from '../backends/sources.js'
import { ProjectBins } from '../commands/project-bins.js'
import { protect, startDirectory } from '../fs/protected-paths.js'
import { installed } from '../scenario/interceptor.js'
import { ProcessDirectory } from '../scenario/process-directory.js'
import { Scenario, type Ending, type RunSettings } from '../scenario/scenario.js'
import { ScratchDirectory } from '../scenario/scratch-directory.js'
import { pathForRun, sweepAbandoned } from '../scenario/temp-directories.js'
import { Ledger } from '../snapshots/ledger.js'
import { messageOf } from '../support/errors.js'
import { announce, notice } from '../support/notice.js'
import { recover } from '../undo/recover.js'
import { LateCalls } from './late-calls.js'
import { keepFrom, textRulesFrom, type FsManagerOptions } from './options.js'
import { plainFailure } from './present-failure.js'
import { ScenarioRun, type HostScenario } from './scenario-run.js'

const COMMAND_TIMEOUT_MS = 15_000
const FS_TAG = '@fs:'
/** The name of a default filesystem that was given as a source. */
const UNNAMED = 'default'

const NO_SCENARIO: HostScenario = {
  tags: [],
  origin: () => ({}),
  place: () => undefined,
  possiblePaths: () => [],
  log: notice,
  attach: () => {},
}

/** The life of a run: its settings, and the scenario that is under way. */
export class Run {
  readonly settings: RunSettings
  readonly lateCalls = new LateCalls()
  /** Like `lateCalls`, for every scenario that has ended. Only interception asks. */
  readonly leftovers = new LateCalls()
  readonly #options: FsManagerOptions
  #current: ScenarioRun | undefined
  /** Stands in for a scenario in `BeforeAll` and `AfterAll`, and in code that runs without Cucumber. */
  #outside: ScenarioRun | undefined
  #hasBegun = false

  constructor(options: FsManagerOptions) {
    const { filesystems = {}, defaultFs, variables = {} } = options
    const sources = new Sources()
    for (const [name, source] of Object.entries(filesystems)) sources.add(name, source)
    if (defaultFs !== undefined && typeof defaultFs !== 'string') sources.add(UNNAMED, defaultFs)
    const testDir = startDirectory.resolve(process.cwd())
    const journalRoot = testDir.resolve(tmpdir())
    protect(testDir, '$TEST_DIR')
    protect(journalRoot, "the system's temp directory")
    if (options.tempRoot) protect(testDir.resolve(options.tempRoot), 'the root of the temp directories')
    this.#options = options
    this.settings = {
      sources,
      testDir,
      journalRoot,
      tempRoot: options.tempRoot,
      keep: keepFrom(options),
      restore: options.restore ?? true,
      archiveLimits: options.archiveLimits,
      textRules: textRulesFrom(options),
      bins: new ProjectBins(testDir.toString(), () => pathForRun(this.settings).toString()),
      commandSeconds: (options.commandTimeout ?? COMMAND_TIMEOUT_MS) / 1000,
      followsAruba: options.preset === 'aruba',
      ledger: new Ledger(journalRoot),
      processDirectory: new ProcessDirectory(options.chdir ?? 'auto'),
      scratch: new ScratchDirectory(testDir),
      variables: new Map(Object.entries(variables)),
    }
  }

  /** The scenario that the calling code belongs to. */
  get current(): ScenarioRun {
    return this.lateCalls.origin ?? this.#current ?? (this.#outside ??= this.#standIn())
  }

  get hasBegun(): boolean {
    return this.#hasBegun
  }

  get scenario(): Scenario {
    return this.current.scenario
  }

  async begin(): Promise<void> {
    this.#hasBegun = true
    this.#outside = undefined
    await recover(this.settings, this.settings.sources, notice)
    await sweepAbandoned(this.settings)
  }

  /** Returns a promise only when it must: Cucumber runs synchronous hooks faster. */
  beginScenario(host: HostScenario): Promise<void> | undefined {
    const fail = (error: unknown): never => {
      throw plainFailure(error, [host.place()])
    }
    try {
      return this.#enter(host)?.catch(fail)
    } catch (error) {
      return fail(error)
    }
  }

  async endScenario(hasFailed: boolean, ending?: Ending): Promise<void> {
    const current = this.#current
    if (!current) return
    const { scenario, host } = current
    const failures: unknown[] = []
    await current.endStep(hasFailed)?.catch((error: unknown) => failures.push(error))
    await scenario
      .end(hasFailed || failures.length > 0, (text) => announce(host.log, text), ending)
      .catch((error: unknown) => failures.push(error))
    this.#current = undefined
    if (failures.length > 0) throw plainFailure(failures.map(messageOf).join('\n\n'), [host.place()])
  }

  async end(): Promise<void> {
    try {
      await this.#outside?.scenario.end(false, notice)
    } finally {
      this.#hasBegun = false
      this.#outside = undefined
      this.settings.bins.remove()
      this.settings.ledger.close()
      await this.settings.scratch.remove().finally(() => this.settings.sources.close())
    }
  }

  #enter(host: HostScenario): Promise<void> | undefined {
    const { tempDir, vocabularies } = this.#options
    this.settings.processDirectory.returnTo(this.settings.testDir)
    const scenario = new Scenario(this.settings, this.#defaultName(host.tags), host.tags)
    this.#current = new ScenarioRun(scenario, host)
    // Other features may use these names for something else.
    if (vocabularies?.includes('snapshots')) scenario.nameTempDirectories()
    const wantsTemp = tempDir ?? host.prefersTempDir ?? vocabularies?.includes('aruba')
    if (!wantsTemp || !this.settings.processDirectory.follows) scenario.watchDisk(() => host.possiblePaths())
    return wantsTemp || installed.interceptor || this.#options.home || this.settings.followsAruba
      ? this.#prepare(scenario, wantsTemp)
      : undefined
  }

  async #prepare(scenario: Scenario, wantsTemp = false): Promise<void> {
    const { home } = this.#options
    await installed.interceptor?.begin(scenario, {
      timedOut: () => this.lateCalls.origin?.scenario,
      ended: () => this.leftovers.origin?.scenario,
    })
    if (wantsTemp) await scenario.enterTempDirectory({ asStart: true })
    if (home === 'real' || (home === undefined && !this.settings.followsAruba)) return
    if (home === undefined && wantsTemp) scenario.home = scenario.mount().cwd
    else await scenario.useTemporaryHome()
  }

  #standIn(): ScenarioRun {
    // Without a run there is no end at which to undo anything.
    const restore = this.settings.restore && this.#hasBegun
    const scenario = new Scenario({ ...this.settings, restore }, this.#defaultName([]))
    return new ScenarioRun(scenario, NO_SCENARIO, { willEnd: false })
  }

  /** The last tag wins, so a scenario's overrides its feature's. */
  #defaultName(tags: readonly string[]): string {
    const { defaultFs = 'os' } = this.#options
    const tag = tags.findLast((name) => name.startsWith(FS_TAG))
    const fromEnvironment = process.env.CUCUMBER_FS_DEFAULT
    const [name, origin] = tag
      ? [tag.slice(FS_TAG.length), `The tag ${tag}`]
      : fromEnvironment
        ? [fromEnvironment, 'CUCUMBER_FS_DEFAULT']
        : [typeof defaultFs === 'string' ? defaultFs : UNNAMED, 'The option defaultFs']
    this.settings.sources.assertKnown(name, `${origin}: `)
    return name
  }
}
