import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { osFs } from '../backends/os-fs.js'
import type { Environment } from '../commands/environment.js'
import { Faults, LOG_VARIABLE, type FullDisk, type PathFault } from '../node-fs/faults/faults.js'
import { InputError } from '../support/errors.js'
import { pastMockFs } from '../support/mock-fs.js'
import { quote } from '../text/show.js'
import { installed } from './interceptor.js'
import type { Ending, Scenario } from './scenario.js'
import { TempDirectories } from './temp-directories.js'

interface Named {
  readonly id: number
  /** As the step has it. */
  readonly text: string
  readonly fault: PathFault | FullDisk
}

/** The faults that a scenario names, and its failure if the code under test never meets one of them. */
export class ScenarioFaults {
  readonly inForce = new Faults()
  readonly #scenario: Scenario
  readonly #named: Named[] = []
  #logFile: string | undefined

  constructor(scenario: Scenario) {
    this.#scenario = scenario
  }

  async begin(text: string, fault: PathFault | FullDisk): Promise<void> {
    if (this.#named.length === 0) {
      this.inForce.meetFaults = (
        await pastMockFs(() => import('../node-fs/faults/meet-faults.js'))
      ).meetFaults
      if (this.#scenario.mount().direct === osFs()) await this.#shareWithCommands()
      this.#scenario.judgeAtEnd((ending, log) => this.#verdict(ending, log))
    }
    this.#named.push({ id: this.inForce.begin(fault), text, fault })
  }

  recover(): void {
    if (this.#named.length === 0) throw new InputError('No fault has been named, so there is none to end.')
    this.inForce.recover()
  }

  /** The environment of a command, with what brings the faults to the Node programs that it starts. */
  addedTo(environment: Environment): Environment {
    if (!this.#logFile) return environment
    const home = dirname(createRequire(import.meta.url).resolve('cucumber-fs/package.json'))
    const preload = join(home, 'dist/fault-preload.cjs').replace(/["\\]/g, '\\$&')
    // It comes first, so that no other preload can take the real functions.
    const NODE_OPTIONS = `--require "${preload}" ${environment.NODE_OPTIONS ?? ''}`.trimEnd()
    return { ...environment, NODE_OPTIONS, [LOG_VARIABLE]: this.#logFile }
  }

  async #shareWithCommands(): Promise<void> {
    const scenario = this.#scenario
    const temp = new TempDirectories({ testDir: scenario.run.testDir, tempRoot: undefined, keep: 'never' })
    const log = (await temp.make(osFs(), 'os', false)).child('faults.ndjson')
    scenario.defer(() => {
      this.inForce.stopSharing()
      return temp.end(false, () => undefined)
    })
    this.#logFile = log.toString()
    this.inForce.shareThrough(this.#logFile)
  }

  #verdict({ hasPassed }: Ending, log: (text: string) => void): string | undefined {
    const unmet = this.#named.filter(({ id }) => !this.inForce.wasMet(id))
    if (unmet.length === 0) return undefined
    const list = unmet.map(({ text }) => `  ${text}`).join('\n')
    const reasons = new Set([...unmet.map(({ fault }) => reasonFor(fault)), ...this.#reasonsOutOfReach()])
    const text =
      `Nothing ran into ${unmet.length === 1 ? 'this fault' : 'these faults'}, ` +
      `so the scenario proves nothing about ${unmet.length === 1 ? 'it' : 'them'}:\n\n${list}\n\n` +
      `That may be because:\n${Array.from(reasons, (reason) => `- ${reason}`).join('\n')}`
    if (hasPassed) return text
    log(text)
    return undefined
  }

  #reasonsOutOfReach(): string[] {
    const { direct, name } = this.#scenario.mount()
    return [
      installed.interceptor
        ? 'The code was loaded before cucumber-fs/intercept, and has kept the real functions. Load that first.'
        : "The code imports node:fs. Import 'cucumber-fs/intercept' before it, or give it files.nodeFs().",
      direct === osFs()
        ? 'The command is not a Node program, hands the work to a native one, or was started before the first fault.'
        : `The code works on another filesystem than ${quote(name)}.`,
    ]
  }
}

function reasonFor(fault: PathFault | FullDisk): string {
  if ('room' in fault) return fault.room === 0 ? 'Nothing was written.' : 'All that was written had room.'
  const other = fault.action === 'writing' ? ' It may write to another name, and then rename that file.' : ''
  return `The code was not ${fault.action} any path that matches the glob.${other}`
}
