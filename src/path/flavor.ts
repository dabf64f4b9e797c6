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
  if (flavor === 'win32') return normalizeForWindows(text)
  if (flavor === 'posix' && isNormal(text)) return text
  const normal = rulesOf(flavor).normalize(text)
  return normal.length > 1 && normal.endsWith('/') ? normal.slice(0, -1) : normal
}

/** For POSIX. Most paths are normal already, and this test is many times faster than normalising. */
export function isNormal(text: string): boolean {
  return !/\/\/|(?:^|\/)\.\.?(?:\/|$)|.\/$|^$/s.test(text)
}

/** The drive or share with which the text starts, as written; empty if there is none. */
export function windowsRootOf(text: string): string {
  return /^(?:[a-z]:[\\/]|[\\/]{2}[^\\/]+[\\/]+[^\\/]+)/i.exec(text)?.[0] ?? ''
}

/** Not by `win32.normalize`, which around device names and colons differs between releases of Node. */
function normalizeForWindows(text: string): string {
  const root = windowsRootOf(text)
  const rest = text.slice(root.length).replaceAll('\\', '/')
  if (/(?:^|\/)[a-z]:/i.test(rest)) throw new InputError(`"${text}" has a drive where a name belongs.`)
  if (root === '') return normalize(rest, 'posix').replaceAll('/', '\\')
  const start = root.replace(/[\\/]$/, '').replace(/(?<=[^\\/])[\\/]+/, '/')
  return (start + normalize(`/${rest}`, 'posix')).replaceAll('/', '\\')
}
