import { isAbsolute } from 'node:path'
import { osFs } from '../../backends/os-fs.js'
import type { FileSystem } from '../../fs/file-system.js'
import { readOnly } from '../../layers/read-only.js'
import type { Standpoint } from '../../node-fs/call.js'
import { systemError, wrongType } from '../../node-fs/errors.js'
import type { Faults } from '../../node-fs/faults/faults.js'
import type { EarlyReferences } from '../../node-fs/intercept/early-references.js'
import type { Route } from '../../node-fs/intercept/patch.js'
import { withProject } from '../../node-fs/intercept/with-project.js'
import { createNodeFs } from '../../node-fs/node-fs.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { platformFlavor } from '../../path/flavor.js'
import { codeOf, InputError } from '../../support/errors.js'
import { diskDirectory } from '../../support/real-fs.js'
import { quote } from '../../text/show.js'
import { ScenarioFaults } from '../faults.js'
import type { Scenario } from '../scenario.js'

const MODULE_ENDINGS = ['', '.js', '.json', '/index.js']

/** Where the calls of the code under test go during one scenario, and the directory that it believes it is in. */
export class Interception implements Route {
  readonly faults: Faults
  readonly flavor = platformFlavor
  readonly standIn: Route['standIn']
  readonly isAway: boolean
  hasEnded = false
  readonly #scenario: Scenario
  #fs: FileSystem
  #cwd: AbsolutePath
  #isLeaving = false

  constructor(scenario: Scenario) {
    const { direct, cwd, name } = scenario.mount()
    const { testDir, processDirectory } = scenario.run
    if (direct.flavor !== platformFlavor) {
      throw new InputError(
        `node:fs cannot be intercepted for ${quote(name)} fs, which takes ${direct.flavor} paths. ` +
          'Make the default filesystem () => copyOnWrite(osFs(), memoryFs()), which takes those of this system.',
      )
    }
    this.#scenario = scenario
    this.#cwd = cwd
    this.#fs = direct.mirrorsDisk ? direct : withProject(direct, testDir)
    this.faults = scenario.state(ScenarioFaults).inForce
    this.standIn = direct === osFs() ? undefined : createNodeFs(() => this.standpoint!)
    this.isAway = direct !== osFs() || !processDirectory.canMove
  }

  get standpoint(): Standpoint | undefined {
    return this.standIn && { fs: this.#fs, cwd: this.#cwd, faults: this.faults }
  }

  get simulatedDirectory(): string | undefined {
    return this.isAway ? this.#cwd.toString() : undefined
  }

  readonly cwd = (): string => this.simulatedDirectory ?? process.cwd()

  async begin(realChdir: (directory: string) => void, early: EarlyReferences | undefined): Promise<void> {
    const scenario = this.#scenario
    const { processDirectory, testDir } = scenario.run
    scenario.defer(() => this.#end())
    if (!this.isAway) return
    processDirectory.isSimulated = true
    // graceful-fs remembers process.cwd() until the next process.chdir().
    process.chdir(this.#cwd.toString())
    if (early) {
      const stop = early.watch(this)
      let refusals: string[] = []
      scenario.defer(() => (refusals = stop()))
      // The code may have caught the error.
      scenario.judgeAtEnd(({ failure }) => refusals.find((text) => !failure?.includes(text)))
    }
    if (!this.standIn) return
    diskDirectory.override = testDir.toString()
    scenario.judgeAtEnd(({ failure }) => this.#explainMissingModule(failure))
    if (processDirectory.canMove) realChdir((await scenario.guardScratch()).toString())
  }

  chdir(directory: unknown): void {
    if (this.#isLeaving) return
    if (typeof directory !== 'string') throw wrongType('directory', 'a string', directory)
    const { sync } = this.#fs
    const path = this.#cwd.resolve(directory)
    try {
      if (sync && sync.stat(sync.realpath(path))?.kind !== 'directory')
        throw systemError('ENOTDIR', ['chdir'])
      this.#cwd = sync?.realpath(path) ?? path
    } catch (error) {
      throw systemError(codeOf(error) ?? 'EIO', ['chdir', this.#cwd.toString(), directory])
    }
  }

  #end(): void {
    this.#isLeaving = true
    if (this.isAway) process.chdir('.')
    this.hasEnded = true
    this.#scenario.run.processDirectory.isSimulated = false
    diskDirectory.override = undefined
    this.faults.recover()
    if (!this.#scenario.mount().vanishes) this.#fs = readOnly(this.#fs)
  }

  #explainMissingModule(failure = ''): string | undefined {
    const name = /Cannot find module '([^']+)'/.exec(failure)?.[1]
    const isThere = (ending: string): boolean =>
      this.#fs.sync?.stat(this.#cwd.resolve(name + ending)) !== undefined
    if (!name || !isAbsolute(name) || !MODULE_ENDINGS.some(isThere)) return undefined
    return (
      `${quote(name)} is in ${quote(this.#scenario.defaultName)} fs, but Node loads modules only from the disk. ` +
      'Tag the scenario @fs:os.'
    )
  }
}
