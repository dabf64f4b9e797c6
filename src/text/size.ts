import { InputError } from '../support/errors.js'
import { quote } from './show.js'

const UNITS: Record<string, number> = { byte: 1, bytes: 1, B: 1, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 }

/** Reads `10`, `10 bytes` or `1.5 MiB`. */
export function parseSize(text: string, line?: number): number {
  const [, amount, unit = 'B'] = /^(\d+(?:\.\d+)?)(?: ?(bytes?|B|[KMG]iB))?$/.exec(text) ?? []
  const size = Number(amount) * (UNITS[unit] ?? Number.NaN)
  if (!Number.isSafeInteger(size)) {
    throw new InputError(
      `${quote(text)} is not a size. Write a whole number of bytes, in B, KiB, MiB or GiB.`,
      line,
    )
  }
  return size
}
