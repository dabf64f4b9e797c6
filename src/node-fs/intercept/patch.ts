import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { promisify } from 'node:util'
import { platformFlavor } from '../../path/flavor.js'
import { isUnintercepted, unintercepted } from '../../support/real-fs.js'
import { codedError } from '../errors.js'
import { isDevice, pathText, type Site } from '../faults/site.js'
import { faultsFor } from '../faults/with-faults.js'
import { FIRST_DESCRIPTOR, type Form, type Method } from '../method.js'
import { callersOf, isMachinery } from './callers.js'
import { fromDirectory, pathPositions } from './from-directory.js'

/** Node's stream classes and its glob are left alone, because they make their calls through the other functions. */
const LEFT_ALONE = /^(?:[A-Z_]|glob|unwatchFile$)/
const OPENS_DEVICE = /^(?:open|l?stat|access|exists|(?:read|write|append)File|create\w+Stream)$/

/** Where the calls of the code under test go. */
export interface Route extends Site {
  /** Stands in for the disk, and sees to the faults itself. Without it, calls reach the disk. */
  readonly standIn?: typeof fs | undefined
  /** `cwd` is not the directory that the process is really in. */
  readonly isAway: boolean
}

/** One of Node's own functions. */
export interface Original {
  readonly name: string
  readonly method: Method
  /** Which of its arguments are paths. */
  readonly paths: readonly number[]
}

/** Puts a function in place of each in `node:fs` that asks, call by call, where to go. */
export function patchNodeFs(routeNow: () => Route | undefined): Original[] {
  const originals: Original[] = []
  const real: Record<string, Method> = {}
  const withFaults = faultsFor(routeNow, real)
  // A descriptor may outlive its scenario, and any stand-in knows the descriptors of all.
  let lastStandIn: typeof fs | undefined

  function replacement(api: object, key: string, original: Method): Method {
    const form = formOf(key, api)
    const name = key.replace(/Sync$/, '')
    const plain: Method = (...args) => unintercepted(() => original(...args))
    const isStream = name.endsWith('Stream')
    const moved = isStream ? plain : fromDirectory(name, form, plain, routeNow)
    const onDisk = withFaults(name, form, moved)
    const unchanged = isStream ? openingForReal(plain) : plain
    const on = (standIn: typeof fs): Method =>
      (Reflect.get(api === fs ? standIn : standIn.promises, key) as Method | undefined) ?? lacking(key)
    if (!isStream) originals.push({ name: key, method: original, paths: pathPositions(name) })
    if (api === fs) real[key] ??= moved

    const dispatch: Method = (...args) => {
      const fd = descriptorIn(isStream ? (args[1] as { fd?: unknown } | undefined)?.fd : args[0])
      if (lastStandIn && fd !== undefined && fd >= FIRST_DESCRIPTOR) return on(lastStandIn)(...args)
      const route = isUnintercepted() ? undefined : routeNow()
      if (!route) return unchanged(...args)
      if (fd !== undefined) return onDisk(...args)
      // Looking at the stack is the slow part, and here the answer would change nothing.
      if (!route.isAway && !isStream && !route.faults.areInForce()) return onDisk(...args)
      const isForDevice = OPENS_DEVICE.test(name) && isDevice(pathText(args[0], platformFlavor))
      if (isForDevice || isMachinery(callersOf(dispatch))) return unchanged(...args)
      if (!route.standIn) return onDisk(...args)
      if (!lastStandIn) shareClasses(route.standIn)
      lastStandIn = route.standIn
      return on(route.standIn)(...args)
    }
    const { prototype: _, native, ...traits } = Object.getOwnPropertyDescriptors(original)
    if (native) Object.assign(dispatch, { native: replacement(api, key, native.value as Method) })
    // Node's own promise of `exists` would call the original.
    if (key === 'exists') {
      const value = (path: unknown): Promise<unknown> => new Promise((resolve) => dispatch(path, resolve))
      Object.assign(traits, { [promisify.custom]: { value } })
    }
    return Object.defineProperties(dispatch, traits)
  }

  for (const api of [fs, fs.promises]) {
    for (const key of Object.keys(api).filter((each) => !LEFT_ALONE.test(each))) {
      const original: unknown = Reflect.get(api, key)
      if (typeof original !== 'function') continue
      Reflect.set(api, key, replacement(api, key, original as Method))
    }
  }
  syncBuiltinESMExports()
  return originals
}

/** `sync` stands for any function that answers by what it returns. */
function formOf(key: string, api: object): Form {
  if (key.endsWith('Sync') || /^(?:watch|create|exists)/.test(key)) return 'sync'
  return api === fs && key !== 'openAsBlob' ? 'callback' : 'promise'
}

/** The number of a descriptor or a `FileHandle`. */
function descriptorIn(given: unknown): number | undefined {
  const fd = (given as { fd?: unknown } | undefined)?.fd ?? given
  return typeof fd === 'number' ? fd : undefined
}

/** So that `stats instanceof fs.Stats` holds for what a stand-in returns. */
function shareClasses(standIn: typeof fs): void {
  for (const name of ['Stats', 'Dirent', 'Dir'] as const) {
    const isInstance = Function.prototype[Symbol.hasInstance]
    function value(this: unknown, object: unknown): boolean {
      return isInstance.call(this, object) || (this === fs[name] && object instanceof standIn[name])
    }
    Reflect.defineProperty(fs[name], Symbol.hasInstance, { value })
  }
}

/** A stream opens its file a moment after it is made, by when a scenario may have begun. */
function openingForReal(create: Method): Method {
  return (...args) => {
    const stream = create(...args) as { _construct?: Method }
    const construct = stream._construct?.bind(stream)
    const value: Method = (done) => unintercepted(() => construct?.(done))
    return construct ? Object.defineProperty(stream, '_construct', { value, writable: true }) : stream
  }
}

function lacking(key: string): never {
  throw codedError('ENOTSUP', `ENOTSUP: fs.${key} cannot be intercepted. Tag the scenario @fs:os.`)
}
