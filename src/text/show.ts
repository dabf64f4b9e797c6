import { appearance } from './look-alikes.js'
import { escapedByte } from './raw-names.js'

const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }
const INVISIBLE = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}\u115f\u1160\u2800\u3164\uffa0\ufffe\uffff]/gu

function escape(character: string): string {
  const code = escapedByte(character) ?? character.codePointAt(0) ?? 0
  const hex = code.toString(16).toUpperCase()
  const isByte = code < 0x80 || escapedByte(character) !== undefined
  return NAMED_ESCAPES[character] ?? (isByte ? `\\x${hex.padStart(2, '0')}` : `\\u{${hex}}`)
}

/** The text on one line, with everything that a terminal would hide or obey written as an escape. */
export function visible(text: string): string {
  // Every path of every step comes this way, and the test for plain ASCII is far quicker.
  return /[^ -~]/.test(text) ? text.replace(INVISIBLE, escape) : text
}

/** As `visible`, and accents that stand apart from their letter show too, since `é` has two spellings. */
export function visibleName(name: string): string {
  const shown = visible(name).replace(/^ | $/g, escape)
  return name === name.normalize('NFC') ? shown : shown.replace(/[^ -~]/gu, escape)
}

/** Whether two texts differ, though `visible` would show them alike. */
export function looksTheSame(a: string, b: string): boolean {
  return a !== b && appearance(visible(a)) === appearance(visible(b))
}

/** As `visible`. If `other` would look the same, the part in which they differ is written in escapes. */
export function visibleBeside(text: string, other: string): string {
  if (!looksTheSame(text, other)) return visible(text)
  const [mine, theirs] = [Array.from(text), Array.from(other)]
  const start = sharedLength(mine, theirs)
  const end = mine.length - sharedLength(mine.slice(start).reverse(), theirs.slice(start).reverse())
  const spellOut = (character: string): string =>
    character === '\\' ? '\\\\' : character.replace(/[^ -~]/u, escape)
  return visible(mine.map((each, index) => (index >= start && index < end ? spellOut(each) : each)).join(''))
}

/** How many items two texts or lists have in common at their start. */
export function sharedLength(a: ArrayLike<string>, b: ArrayLike<string>): number {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}

export function quote(text: string): string {
  return `"${visible(text)}"`
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).toWellFormed()}…`
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? singular : plural}`
}

/** `a, b and c`, or `a, b and 7 more`. */
export function inWords(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}

export function indent(text: string, width: number): string {
  return text.replace(/(^|\n)(?=[^\n])/g, `$1${' '.repeat(width)}`)
}

/** Orders by code unit, so that a report is the same in every locale. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}
