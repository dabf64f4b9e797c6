import type * as realFs from 'node:fs'
import { constants } from 'node:fs'
import { promisify } from 'node:util'
import type { Standpoint } from './call.js'
import { allCalls, notOffered } from './calls.js'
import { Dir } from './dir.js'
import { callbackForm, syncForm, type Method } from './forms.js'
import { irregularCallbacks } from './irregular-callbacks.js'
import { parts } from './memfs-parts.js'
import { promisesOver } from './promises.js'
import { streamsOver } from './streams.js'

/** An object shaped like `node:fs`. Each of its calls asks `where` for the filesystem and the directory. */
export function createNodeFs(where: () => Standpoint): typeof realFs {
  const methods: Record<string, Method> = {}
  for (const [name, call] of Object.entries(allCalls())) {
    methods[name] = callbackForm(name, call, where)
    methods[`${name}Sync`] = syncForm(name, call, where)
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
