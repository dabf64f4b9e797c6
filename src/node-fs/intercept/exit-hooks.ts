import { AsyncLocalStorage } from 'node:async_hooks'
import type { Method } from '../method.js'

const ENDINGS = /^(?:exit|beforeExit|SIG\w+)$/

/**
 * A listener for the end of the process runs outside any scenario, where its paths would be the project's.
 * Returns a function that gives the running listener what `ownerNow` gave when the listener was added.
 */
export function followExitHooks<Owner>(ownerNow: () => Owner | undefined): () => Owner | undefined {
  const running = new AsyncLocalStorage<Owner>()
  for (const name of ['on', 'addListener', 'prependListener']) {
    const add = Reflect.get(process, name) as Method
    Reflect.set(process, name, (event: string | symbol, given: Method & { listener?: Method }) => {
      const owner = ENDINGS.test(String(event)) && typeof given === 'function' ? ownerNow() : undefined
      if (owner === undefined) return add.call(process, event, given)
      const bound: Method = (...args) => running.run(owner, () => given.apply(process, args))
      // `removeListener` finds a wrapper by this property.
      return add.call(process, event, Object.assign(bound, { listener: given.listener ?? given }))
    })
  }
  return () => running.getStore()
}
