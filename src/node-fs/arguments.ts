import { constants, type PathLike } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { isDate, isUint8Array } from 'node:util/types'
import { MEMFS_FLAGS } from '../backends/node-like-fs.js'
import { asBuffer } from '../text/decode.js'
import { nameForSystem, nameFromBytes } from '../text/raw-names.js'
import type { Standpoint } from './call.js'
import { codedError, wrongType } from './errors.js'
import { parts } from './memfs-parts.js'

export type Encoding = BufferEncoding | 'buffer' | null | undefined
export type Time = Date | number | string

export interface Options {
  readonly encoding?: Encoding
  readonly flag?: string | number
  readonly mode?: string | number
  readonly signal?: AbortSignal
  readonly recursive?: boolean
  readonly withFileTypes?: boolean
}

export type GivenOptions = Options | Encoding

export interface OpenFlags {
  readonly reads: boolean
  readonly writes: boolean
  readonly creates: boolean
  readonly exclusive: boolean
  readonly truncates: boolean
  readonly appends: boolean
  readonly directoryOnly: boolean
  readonly noFollow: boolean
}

export function optionsOf(given: GivenOptions): Options {
  return parts().getOptions({}, given as string) as Options
}

/** A path as text, which keeps the bytes of a Buffer that are not UTF-8. */
export function textOf({ fs }: Standpoint, path: PathLike, name = 'path'): string {
  const isUrl = typeof path === 'object' && path !== null && 'href' in path
  const plain = isUrl ? fileURLToPath(path, { windows: fs.flavor === 'win32' }) : path
  const checked = parts().pathToFilename(plain, name)
  if (isUint8Array(plain)) return nameFromBytes(asBuffer(plain))
  return checked.toWellFormed()
}

/** A name or a path that the filesystem gave, in the encoding asked for. */
export function encodeName(name: string, encoding: Encoding): string | Buffer {
  if ((!encoding || encoding === 'utf8') && name.isWellFormed()) return name
  const bytes = Buffer.from(nameForSystem(name))
  return encoding === 'buffer' ? bytes : bytes.toString(encoding ?? 'utf8')
}

export function modeOf(mode: string | number | undefined, fallback?: number): number {
  return parts().modeToNumber(mode, fallback) & 0o7777
}

export function flagsOf(flags: string | number): OpenFlags {
  const named: Partial<typeof constants> & typeof MEMFS_FLAGS =
    typeof flags === 'number' ? constants : MEMFS_FLAGS
  const bits = parts().flagsToNumber(flags)
  const has = (flag = 0): boolean => (bits & flag) !== 0
  return {
    reads: !has(named.O_WRONLY),
    writes: has(named.O_WRONLY | named.O_RDWR),
    creates: has(named.O_CREAT),
    exclusive: has(named.O_CREAT) && has(named.O_EXCL),
    truncates: has(named.O_TRUNC),
    appends: has(named.O_APPEND),
    directoryOnly: has(named.O_DIRECTORY),
    noFollow: has(named.O_NOFOLLOW),
  }
}

export function millisecondsOf(time: Time): number {
  const isNumeric = typeof time === 'number' || typeof time === 'string'
  const ms = isDate(time) ? time.getTime() : isNumeric ? Math.round(Number(time) * 1e6) / 1000 : Number.NaN
  if (!Number.isFinite(ms)) throw wrongType('time', 'a Date or a time in seconds', time)
  return typeof time === 'number' && ms < 0 ? Date.now() : ms
}

export function integerOf(value: unknown, name: string, least = -Infinity, most = Infinity): number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value)
  if (Number.isInteger(value) && value >= least && value <= most) return value
  throw codedError(
    'ERR_OUT_OF_RANGE',
    `The value of "${name}" is out of range. Received ${value}`,
    RangeError,
  )
}
