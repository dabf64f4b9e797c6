import { createRequire } from 'node:module'
import { join } from 'node:path'
import { InputError } from '../support/errors.js'
import { optionalPeer } from '../support/optional-peer.js'
import { loadedModules } from './loaded-modules.js'

type Cucumber = typeof import('@cucumber/cucumber')

/** Steps that are given to any copy of Cucumber but the running one fail with "invalid installation". */
export function loadCucumber(): Cucumber {
  // Every version gives its builder a `cwd` when it starts to load support code.
  const running = loadedModules('lib', 'support_code_library_builder', 'index.js').find(
    ({ exports }) => (exports as { default?: { cwd?: string } }).default?.cwd !== undefined,
  )
  if (running) return createRequire(import.meta.url)(join(running.filename, '../../index.js')) as Cucumber
  if (loadedModules('playwright-bdd', 'dist', 'index.js').length > 0) {
    throw new InputError(
      'Cucumber is not running, but playwright-bdd is. Call register(playwrightBdd()) on a new FsManager, ' +
        "with playwrightBdd from 'cucumber-fs/playwright-bdd'.",
    )
  }
  return optionalPeer<Cucumber>('@cucumber/cucumber', 'register()')()
}
