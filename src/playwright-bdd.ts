import { runnerFrom } from './manager/adapter.js'
import { registerWithPlaywrightBdd } from './manager/register-with-playwright-bdd.js'
import type { Runner } from './manager/runner.js'

/**
 * playwright-bdd, for `register`. If you have extended its `test` with fixtures of your own, pass that.
 *
 * @example
 * export const files = new FsManager({ tempDir: true }).register(playwrightBdd())
 */
export function playwrightBdd(test?: { readonly extend: unknown }): Runner {
  return runnerFrom('playwright-bdd', (run, steps) => registerWithPlaywrightBdd(run, steps, test))
}
