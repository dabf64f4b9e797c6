import type { Step } from '../steps/step.js'
import { InputError } from '../support/errors.js'
import type { Run } from './run.js'
import type { Runner } from './runner.js'

/** Defines the steps in one runner, with hooks that tell the run when each scenario and step begins and ends. */
export type Adapter = (run: Run, steps: readonly Step[], expandInAllSteps: boolean) => void

/** Kept apart from `Runner`, so that what an adapter works with stays out of the public types. */
const adapters = new WeakMap<Runner, Adapter>()

export function runnerFrom(name: string, adapter: Adapter): Runner {
  const runner = { name }
  adapters.set(runner, adapter)
  return runner
}

export function adapterOf(runner: Runner): Adapter {
  const adapter = adapters.get(runner)
  if (adapter) return adapter
  throw new InputError(
    "register() takes nothing for Cucumber, or the result of playwrightBdd() from 'cucumber-fs/playwright-bdd'.",
  )
}
