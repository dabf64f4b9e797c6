import type { ScenarioRun } from './scenario-run.js'

export function isTimeout(result: { readonly message?: string } | undefined): boolean {
  return /^(?:Error: )?function timed out, ensure the /.test(result?.message ?? '')
}

/**
 * No runner can stop code that has timed out, so its calls must be kept away from the next scenario. Other calls
 * from an earlier scenario are left alone: they may come from a server that the host keeps for the whole run.
 */
export class LateCalls {
  readonly #key = Symbol('cucumber-fs: the scenario that has ended')
  #findOrigin: (() => ScenarioRun | undefined) | undefined

  /** `findOrigin` gives the scenario that timed out, when it is called by code that this scenario started. */
  follow(findOrigin: () => ScenarioRun | undefined): void {
    this.#findOrigin = findOrigin
  }

  /**
   * Cucumber's `world` export stands for the World of the calling code, so a mark on a World can be read through
   * it. Before Cucumber 10.8 there is no such export, and late calls go unnoticed.
   */
  mark(world: object, scenario: ScenarioRun, callersWorld: object | undefined): void {
    if (!callersWorld) return
    Reflect.defineProperty(world, this.#key, { value: scenario, configurable: true })
    this.follow(() => {
      try {
        return Reflect.get(callersWorld, this.#key) as ScenarioRun | undefined
      } catch {
        // The export throws for code that was started outside any scenario.
        return undefined
      }
    })
  }

  /** A host may use one World for every scenario, so each begins by removing the mark. */
  unmark(world: object): void {
    if (this.#findOrigin) Reflect.deleteProperty(world, this.#key)
  }

  /** The scenario that timed out, if that is where the running code was started. */
  get origin(): ScenarioRun | undefined {
    return this.#findOrigin?.()
  }
}
