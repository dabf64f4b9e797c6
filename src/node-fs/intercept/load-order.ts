import { createRequire } from 'node:module'

const { cache } = createRequire(import.meta.url)

const PRELOAD = /(?:^|\s)(?:--import|--require|-r|--(?:experimental-)?loader)[\s=]+("[^"]*"|\S+)/g
const OURS = /^"?cucumber-fs\/intercept"?$/

/** Whether nothing can have taken functions out of `node:fs` yet. */
export function isLoadedFirst(): boolean {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ')
  const preloads = Array.from(flags.matchAll(PRELOAD), ([, name]) => name!)
  const hasCucumber = Object.keys(cache).some((file) => file.includes('@cucumber'))
  return !hasCucumber && preloads.length > 0 && preloads.every((name) => OURS.test(name))
}

/** Cucumber has loaded these with the real functions. The next `require` gets a new copy, which does them no harm. */
export function forgetCucumbersPackages(): void {
  for (const file of Object.keys(cache))
    if (/[\\/]node_modules[\\/](?:glob|graceful-fs|mkdirp|mz|path-scurry)[\\/]/.test(file)) delete cache[file]
}

/** A Node program that inherited the flag would not find this package from a temp directory. */
export function stopPreloading(): void {
  const flags = process.env.NODE_OPTIONS
  if (flags)
    process.env.NODE_OPTIONS = flags.replace(PRELOAD, (flag, name: string) => (OURS.test(name) ? '' : flag))
}
