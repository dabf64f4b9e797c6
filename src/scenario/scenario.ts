import type { ArchiveLimits } from '../archive/limits.js'
import { osFs } from '../backends/os-fs.js'
import type { Opened, Sources } from '../backends/sources.js'
import type { ProjectBins } from '../commands/project-bins.js'
import type { FileSystem, Location } from '../fs/file-system.js'
import { storageOf, storageOfTarget } from '../fs/real-paths.js'
import { readOnly } from '../layers/read-only.js'
import { AbsolutePath, rootNear } from '../path/absolute-path.js'
import type { Ledger } from '../snapshots/ledger.js'
import { InputError, messageOf } from '../support/errors.js'
import { isMockFsActive, pastMockFs } from '../support/mock-fs.js'
import { quote } from '../text/show.js'
import type { TextRules } from '../text/text-rules.js'
import type { JournalHome } from '../undo/journal-file.js'
import { Journal } from '../undo/journal.js'
import { undoLayer, type UndoScope } from '../undo/undo-layer.js'
import { DiskWatch } from './disk-watch.js'
import { installed } from './interceptor.js'
import type { ProcessDirectory } from './process-directory.js'
import type { ScratchDirectory } from './scratch-directory.js'
import { TempDirectories, type TempSettings } from './temp-directories.js'
import { BUILT_IN_VARIABLES, Variables, type Variable } from './variables.js'
import { WriteGate } from './write-gate.js'

/** What every scenario of a run shares. */
export interface RunSettings extends TempSettings, JournalHome {
  readonly sources: Sources
  readonly processDirectory: ProcessDirectory
  readonly scratch: ScratchDirectory
  readonly variables: ReadonlyMap<string, Variable>
  readonly restore: boolean
  readonly archiveLimits?: ArchiveLimits
  readonly textRules: TextRules
  readonly bins: ProjectBins
  /** The time limit of a command. */
  readonly commandSeconds: number
  /** Steps take aruba's meaning where ours differs. */
  readonly followsAruba: boolean
  readonly ledger: Ledger
}

const MOST_UNDO_PROBLEMS = 50

/** A filesystem as one scenario has it. */
interface Mount {
  readonly name: string
  /** What is written through this is undone. */
  readonly fs: FileSystem
  /** What is written through this lasts. */
  readonly direct: FileSystem
  /** It ends with the scenario, so there is nothing to clean up. */
  readonly vanishes: boolean
  /** Where `reset` leads. */
  start: AbsolutePath
  cwd: AbsolutePath
}

export function startsAtHome(path: string): boolean {
  return /^~(?:$|[\\/])/.test(path)
}

/** How the steps of a scenario went. One that is skipped or pending has neither passed nor failed. */
export interface Ending {
  readonly hasPassed: boolean
  /** The message of the step that failed. */
  readonly failure?: string
}

/** One scenario's state, and the clean-up at its end. */
export class Scenario {
  readonly run: RunSettings
  readonly defaultName: string
  /** Each with its `@`, and the feature's before the scenario's own. */
  readonly tags: readonly string[]
  readonly variables: Variables
  readonly temp: TempDirectories
  /** The storage that its steps have copied from. An update must not change it. */
  readonly inputs: Location[] = []
  readonly #mounts = new Map<string, Mount>()
  readonly #states = new Map<object, unknown>()
  readonly #cleanUps: (() => unknown)[] = []
  readonly #judges: ((ending: Ending, log: (text: string) => void) => string | undefined)[] = []
  readonly #releases: (() => unknown)[] = []
  readonly #gate = new WriteGate()
  readonly #undo: { -readonly [Key in keyof UndoScope]: UndoScope[Key] }
  /** Where the process was last known to be. If it is elsewhere now, the host has moved it. */
  #processAt: string | undefined
  /** The process has been in the scratch directory. */
  #isGuarded = false
  #isInScratch = false
  #home: AbsolutePath | (() => AbsolutePath) | undefined
  #watch: DiskWatch | undefined

  constructor(run: RunSettings, defaultName: string, tags: readonly string[] = []) {
    this.tags = tags
    this.run = run
    this.defaultName = defaultName
    this.temp = new TempDirectories(run)
    const cwd = (): string => this.mount().cwd.toString()
    const builtIn = BUILT_IN_VARIABLES.map(
      (name) => [name, name === 'TEST_DIR' ? run.testDir.toString() : cwd] as const,
    )
    this.variables = new Variables([...builtIn, ...run.variables])
    this.#processAt = run.testDir.toString()
    this.#undo = {
      journal: run.restore ? new Journal(run) : undefined,
      isTemporary: (storage) => this.temp.hold(storage),
      admit: (write) => this.#gate.admit(write),
      knownDirectories: undefined,
    }
  }

  /** What `~` and a command's `HOME` stand for, on the default filesystem. Without it, commands get the real one. */
  get home(): AbsolutePath | undefined {
    if (typeof this.#home !== 'function') return this.#home
    if (this.hasEnded) throw new InputError('The scenario has ended, and its home directory with it.')
    return (this.#home = this.#home())
  }

  set home(directory: AbsolutePath) {
    this.#home = directory
  }

  /** Most scenarios never use their home, so where it can be, it is made on first use. */
  async useTemporaryHome(): Promise<void> {
    this.#home = this.temp.makerOfSibling ?? (await this.makeTempDirectory())
  }

  /** Only a step that timed out can see this. */
  get hasEnded(): boolean {
    return this.#gate.isClosed
  }

  /** The filesystem of this name, opened on first use, with its working directory up to date. */
  mount(name = this.defaultName): Mount {
    let mount = this.#mounts.get(name)
    if (!mount) {
      this.run.sources.assertKnown(name, '', this.#mounts.keys())
      mount = this.#add(name, this.run.sources.open(name))
    }
    // Only a step that timed out can still be asking.
    if (this.#gate.isClosed) {
      const direct = readOnly(mount.direct)
      return { ...mount, direct, fs: mount.vanishes ? direct : mount.fs }
    }
    const processAt = this.#leadsProcess(mount) ? this.run.processDirectory.current : undefined
    if (processAt !== undefined && processAt !== this.#processAt) {
      this.#processAt = processAt
      mount.cwd = AbsolutePath.parse(processAt)
    }
    return mount
  }

  /** Gives a filesystem a name for the rest of this scenario. */
  attach(name: string, fs: FileSystem): void {
    if (name === '' || this.#mounts.has(name) || this.run.sources.has(name)) {
      throw new InputError(
        `The name ${quote(name)} is ${name ? 'already that of a filesystem' : 'empty'}. Choose another.`,
      )
    }
    this.#add(name, { fs, isFresh: true })
  }

  /** `directory` is a real path. */
  async enter(mount: Mount, directory: AbsolutePath): Promise<void> {
    if (this.#leadsProcess(mount)) await this.#moveProcess(directory)
    else if (this.#isInScratch && mount.name === this.defaultName) await this.#moveToScratch(directory)
    mount.cwd = directory
  }

  /** With `asStart`, it is also where a reset leads. */
  async enterTempDirectory({ asStart = false } = {}): Promise<void> {
    const mount = this.mount()
    await this.#gate.admit(async () => {
      await this.enter(mount, await this.temp.make(mount.direct, mount.name, mount.vanishes))
      if (mount.direct !== osFs()) await this.#enterScratch(mount.cwd)
    })
    if (asStart) mount.start = mount.cwd
  }

  /** A temp directory on the default filesystem, beside any other. */
  makeTempDirectory(): Promise<AbsolutePath> {
    const { direct, name, vanishes } = this.mount()
    return this.#gate.admit(() => this.temp.make(direct, name, vanishes))
  }

  /** Defines `$SCENARIO_DIR` and `$SCENARIO_HOME`, by which a snapshot can name what `$CWD` does not. */
  nameTempDirectories(): void {
    const paths = {
      SCENARIO_DIR: () => this.temp.made.find(({ path }) => path !== this.#home)?.path,
      SCENARIO_HOME: () => this.home,
    }
    for (const [name, path] of Object.entries(paths))
      if (!this.run.variables.has(name)) this.variables.set(name, () => path()?.toString() as string)
  }

  /** A path from the working directory, or from the scenario's home if it has one and the text starts with `~`. */
  resolve(text: string, { name, cwd }: Mount): AbsolutePath {
    if (!startsAtHome(text) || !this.home) return cwd.resolve(text)
    if (name === this.defaultName) return this.home.resolve(`.${text.slice(1)}`)
    throw new InputError(
      `"~" is the scenario's home, which is in ${quote(this.defaultName)} fs and not in ${quote(name)} fs.`,
    )
  }

  async resetDirectories(): Promise<void> {
    for (const name of new Set([this.defaultName, ...this.#mounts.keys()])) {
      const mount = this.mount(name)
      if (!mount.cwd.equals(mount.start)) await this.enter(mount, mount.start)
    }
    if (!this.#isGuarded || this.run.processDirectory.isSimulated) return
    const { start } = this.mount()
    const isTemporary = this.temp.made.some(({ path }) => path.equals(start))
    await (isTemporary ? this.#moveToScratch(start) : this.#moveProcess(this.run.testDir))
  }

  /** Off the disk, starts to watch it. `texts` gives what may be paths in the scenario's steps. */
  watchDisk(texts: () => string[]): void {
    if (this.run.sources.isDisk(this.defaultName)) return
    this.#watch = new DiskWatch(this.run.testDir, texts(), this.#undo.journal)
  }

  /** The scratch directory, for a process whose directory is simulated. Whatever appears there fails the scenario. */
  guardScratch(): Promise<AbsolutePath> {
    this.#isGuarded = true
    return this.run.scratch.standInFor(this.mount().cwd.child('temp'))
  }

  /** A quick sign that `assertNoStrays` is worth calling. */
  get mayHaveStrays(): boolean {
    return this.#isGuarded && !this.run.scratch.seemsUntouched
  }

  /** Fails if code has gone past the scenario's filesystem, which makes any verdict on that worthless. */
  async assertNoStrays(): Promise<void> {
    if (this.#isGuarded && !this.#gate.isClosed) await this.run.scratch.assertUntouched(this.defaultName)
  }

  /** The weaker guard, for when the process is not in the scratch directory. */
  noticeChangesOnDisk(checked: readonly Location[]): void {
    const mount = this.#mounts.get(this.defaultName)
    if (!mount || this.#isInScratch) return
    for (const at of checked) if (at.fs === mount.direct) this.#watch?.inspect(at, mount.cwd, mount.name)
  }

  /** Runs one of our steps. Nothing else moves directories meanwhile, so the undo may cache their real paths. */
  async duringStep<Value>(step: () => Value | Promise<Value>): Promise<Value> {
    this.#undo.knownDirectories = new Map()
    try {
      return await step()
    } finally {
      this.#undo.knownDirectories = undefined
    }
  }

  /** Bypasses the undo layer in a local temp directory, for speed. Only for work that follows no symlink. */
  async forWorkBeneath(directory: Location, fsName?: string): Promise<Location> {
    const direct = { fs: this.mount(fsName).direct, path: directory.path }
    return direct.fs.sync && this.temp.hold(await storageOfTarget(direct)) ? direct : directory
  }

  /** Whether the undo has seen a change to this storage. */
  hasChanged(storage: Location): boolean {
    return this.#undo.journal?.knows(storage) ?? false
  }

  /** Exempts a path from the undo, because it is about to be written for good. */
  async release(location: Location, fsName: string): Promise<void> {
    await this.#gate.admit(async () =>
      this.#undo.journal?.release({ ...(await storageOf(location)), fsName }),
    )
  }

  /** State that steps share within this scenario: one instance of each class. */
  state<State>(Class: new (scenario: Scenario) => State): State {
    if (!this.#states.has(Class)) this.#states.set(Class, new Class(this))
    return this.#states.get(Class) as State
  }

  /** Runs at the scenario's end, latest first, before any file is put back or removed. */
  defer(cleanUp: () => unknown): void {
    if (this.#gate.isClosed) void Promise.resolve().then(cleanUp).catch(messageOf)
    else this.#cleanUps.push(cleanUp)
  }

  /** Runs after the deferred clean-ups. A text that it returns fails the scenario. */
  judgeAtEnd(judge: (ending: Ending, log: (text: string) => void) => string | undefined): void {
    this.#judges.push(judge)
  }

  /** Every part of the clean-up runs, whatever becomes of the others. */
  end(
    hasFailed: boolean,
    log: (text: string) => void,
    ending: Ending = { hasPassed: !hasFailed },
  ): Promise<void> {
    return pastMockFs(() => this.#end(hasFailed, log, ending))
  }

  async #end(hasFailed: boolean, log: (text: string) => void, ending: Ending): Promise<void> {
    const problems: string[] = []
    const failures: string[] = []
    const fail = (text: string | undefined): unknown => text && failures.push(text)
    const note = (texts: string[]): unknown => problems.push(...texts)
    const attempt = async (parts: (() => unknown)[]): Promise<void> => {
      for (const part of parts) {
        try {
          await part()
        } catch (error) {
          problems.push(messageOf(error))
        }
      }
    }
    const { processDirectory, scratch, testDir } = this.run
    await attempt([...this.#cleanUps.toReversed(), () => this.#gate.close()])
    await attempt([
      () => processDirectory.returnTo(testDir),
      ...this.#judges.map((judge) => () => fail(judge(ending, log))),
      () => this.#isGuarded && scratch.sweep(this.defaultName).then(fail),
      () => this.#undo.journal?.undo().then((texts) => note(texts.slice(0, MOST_UNDO_PROBLEMS))),
      () => this.temp.end(hasFailed || failures.length + problems.length > 0, log).then(note),
      ...this.#releases,
    ])
    if (problems.length > 0)
      failures.push(`The clean-up after the scenario failed:\n\n${problems.join('\n')}`)
    if (failures.length > 0) throw new Error(failures.join('\n\n'))
  }

  /** Goes through the gate, so that a step which timed out cannot move the next scenario's process. */
  #moveProcess(directory: AbsolutePath): Promise<void> {
    return this.#gate.admit(async () => {
      await this.run.processDirectory.enter(directory)
      this.#processAt = this.run.processDirectory.current
      this.#isInScratch = false
    })
  }

  async #moveToScratch(directory: AbsolutePath): Promise<void> {
    await this.#moveProcess(await this.run.scratch.standInFor(directory))
    this.#isGuarded = this.#isInScratch = true
  }

  async #enterScratch(temp: AbsolutePath): Promise<void> {
    const { processDirectory, scratch, testDir } = this.run
    if (!processDirectory.canMove || isMockFsActive()) return
    if (!processDirectory.isSimulated) await this.#moveToScratch(temp)
    // Code that is given `files.cwd` would make this path on the disk.
    scratch.forbid(testDir.resolve(temp.toString()))
  }

  #add(name: string, { fs: opened, isFresh }: Opened): Mount {
    const direct = installed.interceptor?.keptReal(opened) ?? opened
    const vanishes = isFresh && direct.volatile === true && !direct.locate
    const start = direct.mirrorsDisk ? this.run.testDir : rootNear(this.run.testDir, direct.flavor)
    const fs = vanishes ? direct : undoLayer(direct, name, this.#undo)
    const mount = { name, fs, direct, vanishes, start, cwd: start }
    this.#mounts.set(name, mount)
    if (direct.refresh || direct.close)
      this.#releases.push(() => (isFresh ? direct.close?.() : direct.refresh?.()))
    return mount
  }

  /** The process follows the default filesystem if that is the disk, and `os` otherwise. */
  #leadsProcess({ name, direct }: Mount): boolean {
    if (this.run.processDirectory.isSimulated) return name === this.defaultName
    if (direct !== osFs()) return false
    return name === this.defaultName || (name === 'os' && !this.run.sources.isDisk(this.defaultName))
  }
}
