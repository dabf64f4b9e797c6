import { fileURLToPath } from 'node:url'
import { isUint8Array } from 'node:util/types'
import { rulesOf, type PathFlavor } from '../../path/flavor.js'
import { systemError } from '../errors.js'
import type { Action, Faults } from './faults.js'

/** Work that yields each call's result, or its promise, so one text serves every form of call. */
export type Work<Result = unknown> = Generator<unknown, Result, unknown>

/** Where calls meet faults. */
export interface Site {
  readonly faults: Faults
  readonly flavor: PathFlavor
  readonly cwd: () => string
}

/** What differs between the synchronous form of a call and the others. */
export interface Means {
  /** Makes another call of `node:fs`, which meets no faults. */
  readonly call: (name: string, ...args: unknown[]) => unknown
  readonly drive: (work: Work) => unknown
}

/** The text of a path in any of the types that Node accepts. */
export function pathText(given: unknown, flavor: PathFlavor): string | undefined {
  if (typeof given === 'string') return given
  if (isUint8Array(given)) return Buffer.from(given).toString()
  const isFileUrl = given instanceof URL && given.protocol === 'file:'
  return isFileUrl ? fileURLToPath(given, { windows: flavor === 'win32' }) : undefined
}

/** These belong to the process, and not to any filesystem. */
export function isDevice(path: string | undefined): boolean {
  return /^\/dev\/(?:null|zero|u?random|tty|std(?:in|out|err)|fd\/\d+)$/.test(path ?? '')
}

export function withSlashes(path: string, flavor: PathFlavor): string {
  return flavor === 'win32' ? path.replaceAll('\\', '/') : path
}

/** The absolute path of a path, a descriptor or a `FileHandle`. Pipes and devices have none. */
export function placeOf({ faults, flavor, cwd }: Site, given: unknown): string | undefined {
  const text = pathText(given, flavor)
  if (text === undefined) return faults.openPaths.get(((given as { fd?: number })?.fd ?? given) as number)
  const rules = rulesOf(flavor)
  const path = withSlashes(rules.isAbsolute(text) ? rules.resolve(text) : rules.resolve(cwd(), text), flavor)
  return isDevice(path) ? undefined : path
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
