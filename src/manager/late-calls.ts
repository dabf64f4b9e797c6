import type { ScenarioRun } from './scenario-run.js'

const ITS_SCENARIO = Symbol('cucumber-fs: the scenario that timed out')

export function isTimeout(result: { readonly message?: string } | undefined): boolean {
  return /^(?:Error: )?function timed out, ensure the /.test(result?.message ?? '')
}

/**
 * Cucumber cannot stop a step that has timed out. Its `world` export follows asynchronous calls, though, so a
 * mark on the World shows that a call comes from such a scenario. Calls from any other are left alone: they may
 * come from a server that the host keeps for the whole run.
 */
export class LateCalls {
  #callersWorld: object | undefined

  mark(world: object, scenario: ScenarioRun, callersWorld: object): void {
    Reflect.defineProperty(world, ITS_SCENARIO, { value: scenario, configurable: true })
    this.#callersWorld = callersWorld
  }

  /** For a World that the host uses again. */
  unmark(world: object): void {
    if (this.#callersWorld) Reflect.deleteProperty(world, ITS_SCENARIO)
  }

  /** The scenario that timed out, if that is where the running code was started. */
  get origin(): ScenarioRun | undefined {
    try {
      return this.#callersWorld && (Reflect.get(this.#callersWorld, ITS_SCENARIO) as ScenarioRun | undefined)
    } catch {
      // It was started outside any scenario.
      return undefined
    }
  }
}
