import type { FileHandle } from 'node:fs/promises'
import { setImmediate } from 'node:timers'
import { editingOutcome, type Form, type Method } from '../method.js'
import { Encounter, placeOf, type Means, type Site, type Work } from './encounter.js'
import { RULES } from './rules.js'

/** The methods of a `FileHandle`, and the call on a descriptor that each stands for. */
const HANDLE_CALLS = {
  read: 'read',
  readv: 'readv',
  readFile: 'readFile',
  write: 'write',
  writev: 'writev',
  writeFile: 'writeFile',
  appendFile: 'appendFile',
  truncate: 'ftruncate',
}

/** The synchronous and callback functions of `node:fs` by name, without faults. */
type Plain = Readonly<Record<string, Method>>

/** Returns a wrapper, which makes any function of something shaped like `node:fs` meet the faults of the site. */
export function faultsFor(
  siteOf: () => Site | undefined,
  plain: Plain,
): (name: string, form: Form, method: Method) => Method {
  const now: Means = { call: (name, ...args) => plain[`${name}Sync`]!(...args), drive: driveNow }
  const later: Means = {
    call: async (name, ...args) => (await resultsOf(plain[name]!, args))[0],
    drive: driveLater,
  }

  function meeting(name: string, form: Form, method: Method): Method {
    return (...args) => {
      const site = siteOf()
      const callback = form === 'callback' ? (args.at(-1) as Method) : undefined
      if (!site?.faults.areInForce() || (form === 'callback' && typeof callback !== 'function'))
        return method(...args)
      const encounter = new Encounter(site, form === 'sync' ? now : later)
      function* work(): Work {
        return yield* RULES[name]!(encounter, callback ? args.slice(0, -1) : args, function* (given) {
          return yield callback ? resultsOf(method, given) : method(...given)
        })
      }
      const outcome = encounter.means.drive(work())
      if (!callback) return outcome
      void (outcome as Promise<unknown[]>).then(
        (results) => setImmediate(callback, null, ...results),
        (error: unknown) => setImmediate(callback, error),
      )
      return undefined
    }
  }

  /** Every descriptor is noted, because a fault may begin while it is open. */
  function opening(form: Form, open: Method): Method {
    return (...args) => {
      const site = siteOf()
      const path = site && placeOf(site, args[0])
      if (!site || path === undefined) return open(...args)
      const { openPaths } = site.faults
      const result = (opened: unknown): unknown => {
        const fd = typeof opened === 'number' ? opened : (opened as FileHandle).fd
        openPaths.set(fd, path)
        if (typeof opened !== 'number') adopt(opened as FileHandle, () => openPaths.delete(fd))
        return opened
      }
      return editingOutcome(form, open, args, { result })
    }
  }

  function adopt(handle: FileHandle, onClose: () => void): void {
    for (const [key, name] of Object.entries(HANDLE_CALLS)) {
      const original = (Reflect.get(handle, key) as Method).bind(handle)
      const method = meeting(name, 'promise', (_fd, ...args) => original(...args))
      Reflect.defineProperty(handle, key, {
        value: (...args: unknown[]) => method(handle.fd, ...args),
        writable: true,
        configurable: true,
      })
    }
    ;(handle as unknown as NodeJS.EventEmitter).once('close', onClose)
  }

  return (name, form, method) => {
    if (name === 'open') return opening(form, meeting(name, form, method))
    if (name !== 'close') return name in RULES ? meeting(name, form, method) : method
    return (...args) => {
      siteOf()?.faults.openPaths.delete(args[0] as number)
      return method(...args)
    }
  }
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
