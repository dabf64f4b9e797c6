import { createRequire } from 'node:module'
import { basename } from 'node:path'

const require = createRequire(import.meta.url)
const { cache } = require

const PRELOAD = /(?:^|\s)(?:--import|--require|-r|--(?:experimental-)?loader)[\s=]+("[^"]*"|\S+)/g
const OURS = /^"?cucumber-fs\/intercept"?$/
const CUCUMBERS_PACKAGES = /[\\/]node_modules[\\/](?:glob|graceful-fs|mkdirp|mz|path-scurry)[\\/].*\.c?js$/

/** Whether nothing can have taken functions out of `node:fs` yet. */
export function isLoadedFirst(): boolean {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ')
  const preloads = Array.from(flags.matchAll(PRELOAD), ([, name]) => name!)
  const hasCucumber = Object.keys(cache).some((file) => file.includes('@cucumber'))
  return !hasCucumber && preloads.length > 0 && preloads.every((name) => OURS.test(name))
}

/** Cucumber has loaded these with the real functions. The next user gets a new copy, which does them no harm. */
export function renewCucumbersPackages(): void {
  const copies: (() => unknown)[] = []
  for (const [file, module] of Object.entries(cache)) {
    if (!module || !CUCUMBERS_PACKAGES.test(file)) continue
    // The module stays in the cache, since an `import` of it may have been linked already.
    const set = (value: unknown): unknown =>
      Reflect.defineProperty(module, 'exports', { value, writable: true })
    const get = (): unknown => {
      delete cache[file]
      try {
        set(require(file))
        return module.exports
      } finally {
        cache[file] = module
      }
    }
    const old = module.exports as object
    Reflect.defineProperty(module, 'exports', { get, set })
    if (basename(file) === 'graceful-fs.js')
      copies.push(() => Object.assign(old, ownValuesOf(module.exports as object)))
  }
  // An `import` gets the object that the module first exported, and this is the one that people import.
  for (const copy of copies) copy()
}

function ownValuesOf(object: object): object {
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(object))
  return Object.fromEntries(
    descriptors.flatMap(([key, { writable, value }]) => (writable ? [[key, value]] : [])),
  )
}

let hasStopped = false

/** A Node program that inherited the flag would not find this package from a temp directory. */
export function stopPreloading(): void {
  const flags = process.env.NODE_OPTIONS
  if (!flags) return
  process.env.NODE_OPTIONS = flags.replace(PRELOAD, (flag, name: string) => (OURS.test(name) ? '' : flag))
  hasStopped = process.env.NODE_OPTIONS !== flags
}

export function hasStoppedPreloading(): boolean {
  return hasStopped
}
