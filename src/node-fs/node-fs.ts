import type * as realFs from 'node:fs'
import { constants } from 'node:fs'
import { promisify } from 'node:util'
import type { Standpoint } from './call.js'
import { allCalls, notOffered } from './calls.js'
import { Dir } from './dir.js'
import type { Site } from './faults/site.js'
import { faultsFor } from './faults/with-faults.js'
import { callbackForm, syncForm } from './forms.js'
import { irregularCallbacks } from './irregular-callbacks.js'
import { parts } from './memfs-parts.js'
import type { Method } from './method.js'
import { promisesOver } from './promises.js'
import { streamsOver } from './streams.js'

/** An object shaped like `node:fs`. Each of its calls asks `where` for the filesystem and the directory. */
export function createNodeFs(where: () => Standpoint): typeof realFs {
  const [plain, methods]: [Record<string, Method>, Record<string, Method>] = [{}, {}]
  const withFaults = faultsFor(() => siteAt(where()), plain)
  for (const [name, call] of Object.entries(allCalls())) {
    const sync = `${name}Sync`
    plain[name] = callbackForm(name, call, where)
    plain[sync] = syncForm(name, call, where)
    methods[name] = withFaults(name, 'callback', plain[name])
    methods[sync] = withFaults(name, 'sync', plain[sync])
  }
  for (const method of [methods.realpath!, methods.realpathSync!]) Object.assign(method, { native: method })

  const { Stats, Dirent, toUnixTimestamp } = parts()
  const { F_OK, R_OK, W_OK, X_OK } = constants
  const readFile = promisify(methods.readFile!) as (path: unknown) => Promise<Buffer>
  const fs = {
    ...methods,
    ...irregularCallbacks(methods as Parameters<typeof irregularCallbacks>[0]),
    Stats,
    Dirent,
    Dir,
    constants,
    F_OK,
    R_OK,
    W_OK,
    X_OK,
    _toUnixTimestamp: toUnixTimestamp,
    openAsBlob: async (path: unknown, options?: { type?: string }) =>
      new Blob([await readFile(path)], options),
    watch: () => notOffered('watch'),
    watchFile: () => notOffered('watchFile'),
    unwatchFile: () => undefined,
  }
  return Object.assign(fs, streamsOver(fs, where), { promises: promisesOver(fs) }) as unknown as typeof realFs
}

function siteAt({ fs, cwd, faults }: Standpoint): Site | undefined {
  return faults && { faults, flavor: fs.flavor, cwd: () => cwd.toString() }
}
