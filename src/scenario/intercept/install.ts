import { syncBuiltinESMExports } from 'node:module'
import { patchChildProcess } from '../../node-fs/intercept/child-processes.js'
import { EarlyReferences } from '../../node-fs/intercept/early-references.js'
import { followExitHooks } from '../../node-fs/intercept/exit-hooks.js'
import { isBackendAtWork, keptReal } from '../../node-fs/intercept/kept-real.js'
import { renewCucumbersPackages, isLoadedFirst, stopPreloading } from '../../node-fs/intercept/load-order.js'
import { patchNodeFs } from '../../node-fs/intercept/patch.js'
import { patchWorker } from '../../node-fs/intercept/workers.js'
import { installed, type Origins } from '../interceptor.js'
import type { Scenario } from '../scenario.js'
import { Interception } from './interception.js'

/** Patches `node:fs`, `node:child_process` and the process's directory, which act as before until a scenario begins. */
export function install(): void {
  const real = { cwd: process.cwd.bind(process), chdir: process.chdir.bind(process) }
  const all = new WeakMap<Scenario, Interception>()
  let latest: Interception | undefined
  let origins: Origins | undefined

  const current = (): Interception | undefined => (latest?.hasEnded ? undefined : latest)
  const offDisk = (scenario: Scenario | undefined): Interception | undefined => {
    const interception = scenario && all.get(scenario)
    return interception?.standIn ? interception : undefined
  }

  /** Code that outlives a scenario off the disk has paths that mean something else there, so it never gets there. */
  function route(): Interception | undefined {
    if (isBackendAtWork()) return undefined
    const now = current()
    return (
      exitingFrom() ??
      offDisk(origins?.timedOut()) ??
      (now?.standIn ? now : (offDisk(origins?.ended()) ?? now))
    )
  }

  const exitingFrom: () => Interception | undefined = followExitHooks(() =>
    route()?.standIn ? route() : undefined,
  )
  patchWorker(route)
  const originals = [...patchNodeFs(route), ...patchChildProcess(route)]
  const early = isLoadedFirst() ? undefined : new EarlyReferences(originals, route)
  renewCucumbersPackages()

  process.cwd = () => current()?.simulatedDirectory ?? real.cwd()
  process.chdir = (directory) => {
    const now = current()
    if (now?.simulatedDirectory === undefined) real.chdir(directory)
    else now.chdir(directory)
  }
  syncBuiltinESMExports()

  installed.interceptor = {
    begin(scenario, given) {
      if (!latest) stopPreloading()
      origins = given
      latest = new Interception(scenario)
      all.set(scenario, latest)
      return latest.begin(real.chdir, early)
    },
    keptReal,
    standIn: () => route()?.standpoint,
  }
}
