import type { EntryKind, Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { messageOf } from '../support/errors.js'
import type { Template } from '../text/template.js'

export interface ContentDifference {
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

/** For errors that concern one entry. Any other, such as a lost connection, ends the whole check. */
export function unreadable(place: string, error: unknown): Difference {
  if (!/^(?:EACCES|EPERM|ELOOP|ENOENT|EINVAL|EISDIR|ENOTDIR)\b/.test(messageOf(error))) throw error
  return {
    ...changed(place, `cannot be read: ${messageOf(error).replace(/, \w+ '.*$/s, '')}`),
    unreadable: true,
  }
}
