import { systemError } from '../errors.js'
import type { Action } from './faults.js'
import { pathText, placeOf, type Site } from './site.js'

/** Work that yields each call's result, or its promise, so one text serves every form of call. */
export type Work<Result = unknown> = Generator<unknown, Result, unknown>

/** What differs between the synchronous form of a call and the others. */
export interface Means {
  /** Makes another call of `node:fs`, which meets no faults. */
  readonly call: (name: string, ...args: unknown[]) => unknown
  readonly drive: (work: Work) => unknown
}

/** One call of the code under test, while faults are in force. */
export class Encounter {
  readonly site: Site
  readonly means: Means

  constructor(site: Site, means: Means) {
    this.site = site
    this.means = means
  }

  /** Throws if the action meets a fault at one of `targets`. The error names `shown`, as Node's would. */
  check(action: Action, targets: unknown[], syscall: string, shown = targets): void {
    const paths = targets.flatMap((target) => placeOf(this.site, target) ?? [])
    const code = this.site.faults.meet(action, paths)
    if (code) throw this.error(code, syscall, shown)
  }

  error(code: string, syscall: string, shown: unknown[] = []): Error {
    const [path, dest] = shown.map((given) => pathText(given, this.site.flavor))
    return systemError(code, [syscall, path, dest])
  }

  /** Lets `write` have as many of `size` bytes as there is room for, and returns that count and its result. */
  *fill(target: unknown, size: number, write: (count: number) => Work): Work<[number, unknown]> {
    const { faults } = this.site
    if (placeOf(this.site, target) === undefined) return [size, yield* write(size)]
    const count = Math.min(size, faults.room)
    // The room is taken first, so that writes which overlap cannot both have it.
    faults.useRoom(count)
    try {
      const result = yield* write(count)
      if (count < size) faults.runOutOfRoom()
      return [count, result]
    } catch (error) {
      faults.useRoom(-count)
      throw error
    }
  }
}
