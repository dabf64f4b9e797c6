import { fileURLToPath } from 'node:url'
import { isUint8Array } from 'node:util/types'
import { rulesOf, type PathFlavor } from '../../path/flavor.js'
import type { Faults } from './faults.js'

/** Where calls meet faults. */
export interface Site {
  readonly faults: Faults
  readonly flavor: PathFlavor
  readonly cwd: () => string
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
