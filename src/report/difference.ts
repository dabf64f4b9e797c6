import type { EntryKind, Location } from '../fs/file-system.js'
import { fieldsOf, KIND_NAMES } from '../fs/fs-error.js'
import { codeOf, messageOf } from '../support/errors.js'
import type { Template } from '../text/template.js'

/** The two sides, or a function that draws how they differ. */
export type ContentDifference = ContentSides | (() => string)

interface ContentSides {
  /** Bytes stand for a file whose text was decoded or normalized before it was compared. */
  readonly actual: Location | Uint8Array
  readonly expected: Location | Uint8Array | Template
}

export interface Difference {
  /** A relative path with `/` between names, or a place in data such as `$.scripts.build`. */
  readonly place: string
  /** `-` is expected but absent, `+` present but not expected, `~` not as expected. */
  readonly sign: '-' | '+' | '~'
  readonly summary: string
  /** Read again and drawn only if this difference is among those shown. */
  readonly content?: ContentDifference
  /** The place could not be looked at, so it is evidence of nothing. */
  readonly unreadable?: boolean
}

export function changed(place: string, summary: string, content?: ContentDifference): Difference {
  return { place, sign: '~', summary, content }
}

export function wrongKind(place: string, actual: EntryKind, expected: string): Difference {
  return changed(place, `is ${KIND_NAMES[actual]}, expected ${expected}`)
}

const ABOUT_ONE_ENTRY = new Set(['EACCES', 'EPERM', 'ELOOP', 'ENOENT', 'EINVAL', 'EISDIR', 'ENOTDIR'])

/** For errors that concern one entry. Any other, such as a lost connection, ends the whole check. */
export function unreadable(place: string, error: unknown): Difference {
  const code = codeOf(error) ?? ''
  const fields = fieldsOf(error)
  if (!ABOUT_ONE_ENTRY.has(code) || fields?.syscall === 'connect') throw error
  const why = fields ? `${code}: ${fields.reason}` : messageOf(error)
  return { ...changed(place, `cannot be read: ${why}`), unreadable: true }
}
