import { InputError } from '../support/errors.js'
import { quote } from './show.js'
import { lineAtOffset } from './template.js'

/** Strict, where Node would skip what it does not know. White space and missing padding are fine. */
export function parseBase64(text: string): Buffer {
  const stray = /[^\w+/\s=-]|=(?=\s*[^\s=])/.exec(text)
  if (stray)
    throw new InputError(
      `This is not base64: ${quote(stray[0])} cannot stand there.`,
      lineAtOffset(text, stray.index),
    )
  const digits = text.replace(/[\s=]/g, '')
  if (digits.length % 4 === 1)
    throw new InputError('This is not base64: it is cut off.', lineAtOffset(text, text.length))
  return Buffer.from(digits, 'base64')
}
