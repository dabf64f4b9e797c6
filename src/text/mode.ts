import { InputError } from '../support/errors.js'
import { quote } from './show.js'

export const DEFAULT_FILE_MODE = 0o644
export const DEFAULT_DIRECTORY_MODE = 0o755

/** Modes are octal however written: `644`, `0644`, `0o644`. */
export function parseMode(text: string, line?: number): number {
  const digits = /^(?:0o)?0*([0-7]{1,4})$/i.exec(text)?.[1]
  if (digits === undefined) {
    throw new InputError(
      `${quote(text)} is not a mode. Write up to four octal digits (0 to 7), as 0644.`,
      line,
    )
  }
  return Number.parseInt(digits, 8)
}

export function showMode(mode: number): string {
  return mode.toString(8).padStart(4, '0')
}

/** Setuid, setgid and sticky count only when the expectation has one: directories inherit setgid. */
export function comparablePart(actual: number, expected: number): number {
  return actual & (expected > 0o777 ? 0o7777 : 0o777)
}
