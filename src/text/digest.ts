import { InputError } from '../support/errors.js'
import { quote } from './show.js'

const HEX_DIGITS = { sha256: 64, sha1: 40, md5: 32 }

export type Algorithm = keyof typeof HEX_DIGITS

export function parseDigest(text: string, algorithm: Algorithm, line?: number): string {
  const digits = HEX_DIGITS[algorithm]
  if (text.length !== digits || /[^\da-f]/i.test(text)) {
    throw new InputError(
      `${quote(text)} is not a ${algorithm} hash, which is ${digits} hexadecimal digits.`,
      line,
    )
  }
  return text.toLowerCase()
}
