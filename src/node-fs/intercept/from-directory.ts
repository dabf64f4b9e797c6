import { isAbsolute, resolve, sep } from 'node:path'
import { editingOutcome, type Form, type Method } from '../method.js'

const NAMING_PATHS = ['message', 'path', 'dest', 'parentPath']

/** Which of a call's arguments are paths. The target of a symlink is only text. */
export function pathPositions(name: string): number[] {
  if (name === 'symlink') return [1]
  return /^(?:rename|link|copyFile|cp)$/.test(name) ? [0, 1] : [0]
}

export function isRelative(path: unknown): path is string | Buffer {
  return (typeof path === 'string' || Buffer.isBuffer(path)) && path.length > 0 && !isAbsolute(String(path))
}

/** Makes a real call start its relative paths at a directory that the process cannot enter, as in a worker thread. */
export function fromDirectory(
  name: string,
  form: Form,
  method: Method,
  placeOf: () => { readonly isAway: boolean; readonly cwd: () => string } | undefined,
): Method {
  return (...args) => {
    const relative = pathPositions(name).filter((index) => isRelative(args[index]))
    const place = relative.length > 0 ? placeOf() : undefined
    if (!place?.isAway) return method(...args)
    const prefix = place.cwd() + sep
    const anchored = args.map((arg, index) =>
      relative.includes(index) ? anchor(prefix, arg as string) : arg,
    )
    const strip = (text: unknown): unknown => (typeof text === 'string' ? text.replaceAll(prefix, '') : text)
    const stripped = (holder: unknown): unknown => {
      for (const key of NAMING_PATHS) {
        // On Node 22, reading the `path` of an entry gives a warning.
        const value: unknown = Object.getOwnPropertyDescriptor(Object(holder), key)?.value
        if (typeof value === 'string') Reflect.set(holder as object, key, strip(value))
      }
      return holder
    }
    return editingOutcome(form, method, anchored, {
      result: (result) => {
        if (name === 'readdir') return (result as unknown[]).map(stripped)
        return name === 'mkdtemp' || name === 'mkdir' ? strip(result) : result
      },
      error: stripped,
    })
  }
}

/** The path is not normalised, since that would change where `link/..` leads. */
function anchor(prefix: string, path: string | Buffer): string | Buffer {
  if (typeof path !== 'string') return Buffer.concat([Buffer.from(prefix), path])
  return sep === '\\' && /^[a-z]:/i.test(path) ? resolve(prefix, path) : prefix + path
}
