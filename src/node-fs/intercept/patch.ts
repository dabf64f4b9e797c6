import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { promisify } from 'node:util'
import { platformFlavor } from '../../path/flavor.js'
import { isUnintercepted, unintercepted } from '../../support/real-fs.js'
import { isDevice, pathText, type Site } from '../faults/encounter.js'
import { faultsFor } from '../faults/with-faults.js'
import type { Form, Method } from '../method.js'
import { callersOf, isMachinery } from './callers.js'
import { fromDirectory } from './from-directory.js'

/** Node's glob is left alone, because it makes its calls through the other functions. */
const LEFT_ALONE = /^(?:[A-Z_]|glob|unwatchFile$)/

/** Where the calls of the code under test go. */
export interface Route extends Site {
  /** Stands in for the disk, and sees to the faults itself. Without it, calls reach the disk. */
  readonly standIn?: typeof fs
  /** `cwd` is not the directory that the process is really in. */
  readonly isAway: boolean
}

export interface Router {
  route(): Route | undefined
  /** The stand-in that gave out this descriptor, which may outlive its route. */
  ownerOf?(fd: number): typeof fs | undefined
}

/** One of Node's own functions. `name` is without `Sync`. */
export interface Original {
  readonly name: string
  readonly method: Method
}

/** Puts a function in place of each in `node:fs` that asks the router, call by call, where to go. */
export function patchNodeFs(router: Router): Original[] {
  const originals: Original[] = []
  const real: Record<string, Method> = {}
  const withFaults = faultsFor(() => router.route(), real)

  function replacement(api: object, key: string, original: Method): Method {
    const form = formOf(key, api)
    const name = key.replace(/Sync$/, '')
    const plain: Method = (...args) => unintercepted(() => original(...args))
    const moved = fromDirectory(name, form, plain, () => router.route())
    const onDisk = withFaults(name, form, moved)
    const unchanged = /^create\w+Stream$/.test(name) ? openingForReal(plain) : plain
    const on = (standIn: typeof fs): Method =>
      (Reflect.get(api === fs ? standIn : standIn.promises, key) as Method | undefined) ?? lacking(key)
    originals.push({ name, method: original })
    if (api === fs) real[key] ??= moved

    const dispatch: Method = (...args) => {
      const fd = descriptorIn(args)
      const owner = fd === undefined ? undefined : router.ownerOf?.(fd)
      if (owner) return on(owner)(...args)
      const route = isUnintercepted() ? undefined : router.route()
      if (!route) return unchanged(...args)
      if (fd !== undefined) return onDisk(...args)
      if (
        isDevice(pathText(args[0], platformFlavor)) &&
        /^(?:open|l?stat|access|exists|\w+File|create\w+)$/.test(name) &&
        name !== 'copyFile'
      )
        return unchanged(...args)
      if (isMachinery(callersOf(dispatch))) return unchanged(...args)
      return (route.standIn ? on(route.standIn) : onDisk)(...args)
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

/** A descriptor or a `FileHandle` comes first, except that a stream has it among its options. */
function descriptorIn([first, second]: unknown[]): number | undefined {
  type Holder = { fd?: unknown } | undefined
  const given = (second as Holder)?.fd ?? first
  const fd = (given as Holder)?.fd ?? given
  return typeof fd === 'number' ? fd : undefined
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
  const message = `ENOTSUP: fs.${key} cannot be intercepted. Tag the scenario @fs:os to run it on the disk.`
  throw Object.assign(new Error(message), { code: 'ENOTSUP' })
}
