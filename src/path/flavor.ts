import { posix, win32, type PlatformPath } from 'node:path'
import { InputError } from '../support/errors.js'

/** Which rules a path follows: `/` alone, or Windows' drives, UNC shares and two separators. */
export type PathFlavor = 'posix' | 'win32'

export const platformFlavor: PathFlavor = process.platform === 'win32' ? 'win32' : 'posix'

export function rulesOf(flavor: PathFlavor): PlatformPath {
  if (flavor === 'posix') return posix
  if (flavor === 'win32') return win32
  throw new InputError(`Unknown path flavor ${JSON.stringify(flavor)}. The flavors are "posix" and "win32".`)
}

export function assertPathText(text: string): void {
  if (typeof text !== 'string') throw new InputError(`A path must be a string, not ${typeof text}.`)
  if (text === '') throw new InputError('A path cannot be empty. Write "." for the working directory.')
  if (text.includes('\0')) throw new InputError(`The path ${JSON.stringify(text)} holds a NUL character.`)
  if (!text.isWellFormed()) throw new InputError(`The path ${JSON.stringify(text)} holds a lone surrogate.`)
}

/** Whether the text starts at a root or a drive, as `/a`, `\a` and `C:a` do on Windows. */
export function isAnchored(text: string, flavor: PathFlavor): boolean {
  return flavor === 'posix' ? text.startsWith('/') : /^(?:[\\/]|[a-z]:)/i.test(text)
}

/** Whether the text is the name of one directory entry, and so cannot lead anywhere else. */
export function isPlainName(text: string, flavor: PathFlavor): boolean {
  if (text === '' || text === '.' || text === '..') return false
  return !(flavor === 'posix' ? /[/\0]/ : /[/\\\0]|^[a-z]:/i).test(text)
}

/** Normalised, with no separator at the end unless it is part of the root. */
export function normalize(text: string, flavor: PathFlavor): string {
  const rules = rulesOf(flavor)
  const normal = rules.normalize(text)
  return normal.endsWith(rules.sep) && normal !== rules.parse(normal).root ? normal.slice(0, -1) : normal
}
