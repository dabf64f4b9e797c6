import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'

/** `stored` rewrites snapshots and golden files, and `inline` doc strings. */
export type UpdateMode = 'stored' | 'inline'

const MODES = new Map<string, UpdateMode | undefined>([
  ['', undefined],
  ['0', undefined],
  ['false', undefined],
  ['1', 'stored'],
  ['true', 'stored'],
  ['inline', 'inline'],
])

export function requestedUpdate(): UpdateMode | undefined {
  const value = process.env.CUCUMBER_FS_UPDATE ?? ''
  if (!MODES.has(value))
    throw new InputError(`CUCUMBER_FS_UPDATE must be 1, inline or 0, not ${quote(value)}.`)
  return MODES.get(value)
}

export function isCi(): boolean {
  return Boolean(process.env.CI)
}

/** An update would not be safe, or would not make the next run pass. */
export class Refusal extends InputError {
  /** `reason` follows "because". */
  constructor(reason: string) {
    super(`Refusing to update, because ${reason}`)
  }
}

/** The same failure, with one more paragraph. */
export function noting(failure: Error, paragraph: string): Error {
  failure.message = `${failure.message.trimEnd()}\n\n${paragraph}`
  return failure
}
