import { setImmediate } from 'node:timers'
import type { Form, Method } from '../method.js'
import { Encounter, type Means, type Work } from './encounter.js'
import { RULES } from './rules.js'
import type { Site } from './site.js'

interface Attempt {
  readonly name: string
  readonly form: Form
  readonly method: Method
  readonly args: unknown[]
}

/** Makes a call under the faults in force. `plain` has the functions of `node:fs` by name, without faults. */
export function meetFaults(
  site: Site,
  plain: Readonly<Record<string, Method>>,
  { name, form, method, args }: Attempt,
): unknown {
  const rule = RULES[name]
  const callback = form === 'callback' ? (args.at(-1) as Method) : undefined
  if (!rule || (form === 'callback' && typeof callback !== 'function')) return method(...args)
  const means: Means =
    form === 'sync'
      ? { call: (other, ...given) => plain[`${other}Sync`]!(...given), drive: driveNow }
      : { call: async (other, ...given) => (await resultsOf(plain[other]!, given))[0], drive: driveLater }
  function* work(): Work {
    return yield* rule!(new Encounter(site, means), callback ? args.slice(0, -1) : args, function* (given) {
      return yield callback ? resultsOf(method, given) : method(...given)
    })
  }
  const outcome = means.drive(work())
  if (!callback) return outcome
  void (outcome as Promise<unknown[]>).then(
    (results) => setImmediate(callback, null, ...results),
    (error: unknown) => setImmediate(callback, error),
  )
  return undefined
}

function resultsOf(method: Method, args: unknown[]): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    method(...args, (error: Error | null, ...results: unknown[]) =>
      error ? reject(error) : resolve(results),
    )
  })
}

function driveNow(work: Work): unknown {
  let step = work.next()
  while (!step.done) step = work.next(step.value)
  return step.value
}

async function driveLater(work: Work): Promise<unknown> {
  let step = work.next()
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (answer) => work.next(answer),
      (error: unknown) => work.throw(error),
    )
  }
  return step.value
}
