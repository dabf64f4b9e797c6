import childProcess from 'node:child_process'
import { resolve } from 'node:path'
import { promisify } from 'node:util'
import { isUnintercepted, unintercepted } from '../../support/real-fs.js'
import { quote, shorten } from '../../text/show.js'
import { codedError } from '../errors.js'
import { pathText } from '../faults/site.js'
import type { Method } from '../method.js'
import { callersOf, isMachinery } from './callers.js'
import type { Original, Route } from './patch.js'

const STARTERS = ['exec', 'execFile', 'execFileSync', 'execSync', 'fork', 'spawn', 'spawnSync']

/**
 * A child starts in the directory that `process.cwd()` gives. Off the disk none may start: it would take the
 * scenario's paths for those of the disk, where `/lib` is not the scenario's to remove.
 */
export function patchChildProcess(routeNow: () => Route | undefined): Original[] {
  function replacement(original: Method): Method {
    const start: Method = (...args) => {
      const route = isUnintercepted() ? undefined : routeNow()
      const isMoved = route?.isAway && !isMachinery(callersOf(start))
      if (isMoved && route.standIn) throw refusal(args[0])
      return unintercepted(() => original(...(isMoved ? startingIn(route, args) : args)))
    }
    const promised = Reflect.get(original, promisify.custom) as Method | undefined
    if (promised && promised !== original) Object.assign(start, { [promisify.custom]: replacement(promised) })
    return start
  }

  return STARTERS.map((name) => {
    const method = Reflect.get(childProcess, name) as Method
    Reflect.set(childProcess, name, replacement(method))
    return { name, method, paths: [] }
  })
}

/** The program is followed by its arguments, the options and a callback, each of which may be left out. */
function startingIn({ cwd, flavor }: Route, [program, ...rest]: unknown[]): unknown[] {
  const options = rest.find((arg) => arg && typeof arg === 'object' && !Array.isArray(arg)) as {
    cwd?: unknown
  }
  const moved = { ...options, cwd: resolve(cwd(), pathText(options?.cwd, flavor) ?? '') }
  return [program, ...rest.filter(Array.isArray), moved, ...rest.filter((arg) => typeof arg === 'function')]
}

function refusal(program: unknown): Error {
  return codedError(
    'ENOTSUP',
    `Cannot start ${quote(shorten(String(program), 80))}: a process sees only the disk, ` +
      'and this scenario works on another filesystem. Tag the scenario @fs:os.',
  )
}
