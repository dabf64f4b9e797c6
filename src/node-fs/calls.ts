import realFs from 'node:fs'
import * as attributeCalls from './attribute-calls.js'
import type { Call } from './call.js'
import * as contentCalls from './content-calls.js'
import { cp } from './cp.js'
import * as descriptorCalls from './descriptor-calls.js'
import * as directoryCalls from './directory-calls.js'
import * as entryCalls from './entry-calls.js'
import { systemError } from './errors.js'
import { opendir, readdir } from './listing-calls.js'

/** Every call of `node:fs` that has both a synchronous and a callback form, by name. */
export function allCalls(): Record<string, Call> {
  return {
    ...attributeCalls,
    ...contentCalls,
    ...descriptorCalls,
    ...directoryCalls,
    ...entryCalls,
    cp,
    opendir,
    readdir,
    statfs: () => notOffered('statfs'),
    ...('glob' in realFs && { glob: () => notOffered('glob') }),
  }
}

export function notOffered(name: string): never {
  throw systemError('ENOTSUP', [name], `nodeFs() does not offer ${name}`)
}
