import type { Session } from 'node:inspector'
import { lazy } from '../../support/lazy.js'
import { isUnintercepted } from '../../support/real-fs.js'
import { inWords } from '../../text/show.js'
import { isDevice, pathText } from '../faults/site.js'
import { callersOf, isMachinery } from './callers.js'
import { isRelative } from './from-directory.js'
import type { Original, Route } from './patch.js'

const inspector = lazy<typeof import('node:inspector')>('node:inspector')

/** A plain name, because conditions run in the scope of Node's own modules, where even `Symbol` is shadowed. */
const GLOBAL = '__cucumberFsEarlyReferences'
const PARAMETERS = /^[^(]*\(\s*(\w+)(?:,\s*(\w+))?/

/**
 * Code that was loaded before the patch may hold Node's own functions, and nothing can take them back. Only a
 * debugger learns of their calls, so each gets a breakpoint that never pauses. Its condition swaps the first
 * argument for one that makes the call throw before it has done anything.
 */
export class EarlyReferences {
  readonly #originals: readonly Original[]
  #session: Session | undefined
  readonly #routeNow: () => Route | undefined
  #refusals = new Set<string>()
  /** Code of a scenario off the disk may still be running, however long ago that ended. */
  #staysActive = false

  constructor(originals: readonly Original[], routeNow: () => Route | undefined) {
    this.#originals = originals
    this.#routeNow = routeNow
  }

  /** Refuses the calls that would miss their route. Returns a function that gives the texts of those since. */
  watch(route: Route): () => string[] {
    if (!this.#session) this.#setBreakpoints()
    this.#refusals = new Set()
    this.#staysActive ||= route.standIn !== undefined
    this.#post('Debugger.setBreakpointsActive', { active: true })
    return () => {
      this.#post('Debugger.setBreakpointsActive', { active: this.#staysActive })
      return [...this.#refusals]
    }
  }

  #setBreakpoints(): void {
    this.#session = new (inspector().Session)()
    this.#session.connect()
    this.#session.on('Debugger.paused', () => this.#session?.post('Debugger.resume'))
    const vet = (index: number, ...args: unknown[]): unknown => this.#vet(this.#originals[index]!, args)
    Reflect.defineProperty(globalThis, GLOBAL, { value: { originals: this.#originals, vet } })
    this.#post('Debugger.enable')
    for (const [index, { method }] of this.#originals.entries()) {
      const [, first, second] = PARAMETERS.exec(String(method)) ?? []
      if (!first || first === 'fd') continue
      const expression = `${GLOBAL}.originals[${index}].method`
      const { objectId } = this.#post('Runtime.evaluate', { expression }).result!
      const condition = `${first} = ${GLOBAL}.vet(${index}, ${first}, ${second}), false`
      this.#post('Debugger.setBreakpointOnFunctionCall', { objectId, condition })
    }
  }

  /** Returns the first argument that the call is to have. */
  #vet({ name, method, paths }: Original, args: unknown[]): unknown {
    const [first] = args
    const route = isUnintercepted() ? undefined : this.#routeNow()
    if (!route?.isAway) return first
    const misses = (path: unknown): boolean => {
      const text = pathText(path, route.flavor)
      return text !== undefined && (route.standIn ? !isDevice(text) : isRelative(text))
    }
    if (paths.length > 0 && !paths.some((index) => misses(args[index]))) return first
    const callers = callersOf(method, 200)
    if (isMachinery(callers)) return first
    const text = refusalOf(name, callers!)
    this.#refusals.add(text)
    return {
      // Node asks this first, to tell a URL from a path.
      get href(): never {
        throw new Error(text)
      },
    }
  }

  /** A session with the thread's own inspector answers at once. */
  #post(method: string, parameters: object = {}): { result?: { objectId?: string } } {
    let outcome: [Error | null, object?] = [null]
    this.#session!.post(method, parameters, (...given) => (outcome = given))
    if (outcome[0]) throw outcome[0]
    return outcome[1] ?? {}
  }
}

function refusalOf(name: string, callers: readonly NodeJS.CallSite[]): string {
  const files = callers.map((frame) => frame.getFileName()?.replaceAll('\\', '/') ?? 'node:')
  const theirs = files.filter((file) => !/^node:|\/@cucumber\//.test(file))
  const owners = theirs.map(
    (file) => /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file.split('/').at(-1)!,
  )
  const by = owners.length > 0 ? ` The call came through ${inWords([...new Set(owners)].slice(0, 3))}.` : ''
  return (
    `Code that was loaded before cucumber-fs/intercept called Node's own ${name}, ` +
    `which would have missed this scenario's directory, so the call was refused.${by} ` +
    'Load cucumber-fs/intercept first: NODE_OPTIONS="--import cucumber-fs/intercept" cucumber-js'
  )
}
