// oxlint-disable-next-line no-restricted-imports -- Every other file takes `node:fs` from here.
import fs from 'node:fs'

export const { constants } = fs

/** `override` is set while `process.cwd()` names a directory of another filesystem. */
export const diskDirectory = {
  override: undefined as string | undefined,
  get: (): string => diskDirectory.override ?? process.cwd(),
}

let depth = 0

/** Whether the running code was started by `unintercepted`. */
export function isUnintercepted(): boolean {
  return depth > 0
}

/**
 * Runs synchronous work whose calls of `node:fs` reach the disk and meet no faults. Keeping Node's original
 * functions would not be enough, because they call one another through the module's exports.
 */
export function unintercepted<Result>(work: () => Result): Result {
  depth++
  try {
    return work()
  } finally {
    depth--
  }
}

function keptReal<Api extends object>(api: () => Api): Api {
  const get = (_: Api, name: string | symbol): unknown => {
    const member: unknown = Reflect.get(api(), name)
    if (typeof member !== 'function') return member
    return (...args: unknown[]): unknown => unintercepted(() => Reflect.apply(member, api(), args) as unknown)
  }
  return new Proxy({} as Api, { get })
}

/** The calls of `node:fs` for our own use. Add to the list as needed. */
export const {
  accessSync,
  chmodSync,
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} = keptReal(() => fs)

export const { readFile, realpath } = keptReal(() => fs.promises)
