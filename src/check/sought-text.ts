import type { RE2JS } from 're2js'
import { excerpt, lineDiff } from '../report/line-diff.js'
import { Mismatch } from '../report/mismatch.js'
import { InputError, messageOf } from '../support/errors.js'
import { count, indent, visible } from '../text/show.js'
import { compileRegexp, expandInRegexp, lineAtOffset, PLACEHOLDER_START, Template } from '../text/template.js'
import { sidesOf, type Normalize } from '../text/text-rules.js'
import { namedInRegexp, namedInText, type Unseen } from '../text/unseen.js'
import type { Wording } from './text-readings.js'
import { expectPart, normalizedPart, type LabelledText } from './text.js'

const MAX_DIFFED_LENGTH = 2 * 1024 * 1024

/** What a check looks for under aruba's rules: the text under check may lack its final newline, and CRLF is LF. */
export type Sought = SoughtText | SoughtPattern

interface SoughtText {
  readonly kind: 'part' | 'whole'
  readonly text: string
  readonly wording: Wording
}

export interface SoughtPattern {
  readonly kind: 'pattern'
  /** As written, with its delimiters. */
  readonly text: string
  readonly regexp: RE2JS
  readonly wording?: Wording
}

export function soughtText(wording: Wording, isWhole = false): Sought {
  const text = wording.expand(wording.syntax === 'escaped' ? unescape(wording.written) : wording.written)
  if (isWhole) return { kind: 'whole', text: chomp(text), wording: { ...wording, isWhole } }
  if (text === '') {
    throw new InputError(
      'Every text contains the empty text, so looking for it proves nothing. To expect no text, use "contain exactly".',
    )
  }
  return { kind: 'part', text, wording }
}

/** Reads aruba's `\n` and `\t`. Every other backslash stays. */
export function unescape(written: string): string {
  return written.replace(/\\./g, (pair) => ({ '\\n': '\n', '\\t': '\t' })[pair] ?? pair)
}

/** `written` has the delimiters, and the wording does not. */
export function soughtPattern(written: string, wording: Wording): SoughtPattern {
  return { ...patternOf(expandInRegexp(wording.written, wording.expand), written), wording }
}

export function patternOf(source: string, written = `/${source}/`): SoughtPattern {
  if (source === '') throw new InputError('The empty regexp matches everything, so it proves nothing.')
  try {
    return { kind: 'pattern', text: written, regexp: compileRegexp(source, { multiline: true }) }
  } catch (error) {
    throw new InputError(
      `${visible(written)} is not valid RE2: ${messageOf(error)}. RE2 has no lookaround and no backreferences.`,
    )
  }
}

export function unseenIn(sought: Sought): Unseen {
  const named = sought.kind === 'pattern' ? namedInRegexp(sought.regexp.pattern()) : namedInText(sought.text)
  return sought.wording?.seesColour ? { ...named, terminalCodes: true } : named
}

interface Search {
  /** Both sides, in the form in which they matched. If none did, in the form that a failure shows. */
  readonly text: string
  readonly sought: Sought
  /** Where it is found, or -1. */
  readonly offset: number
}

/** Looks for it under the run's `normalize`. */
export function search(wanted: Sought, actual: string): Search {
  const sides = sidesOf(actual, wanted, wanted.wording?.textRules?.normalize, (normalize) =>
    normalized(wanted, actual, normalize),
  )
  for (const [text, sought] of sides) {
    const offset = offsetOf(sought, text)
    if (offset >= 0) return { text, sought, offset }
  }
  return { text: sides[0][0], sought: sides[0][1], offset: -1 }
}

function normalized(sought: Sought, actual: string, normalize: Normalize): Sought {
  if (sought.kind === 'pattern') return sought
  if (sought.kind === 'part')
    return { ...sought, text: normalizedPart(Template.literal(sought.text), normalize).toString() }
  // Both sides must end alike, because `normalize` may work on whole lines.
  return { ...sought, text: chomp(normalize(actual.endsWith('\n') ? `${sought.text}\n` : sought.text)) }
}

/** Where it is found, or -1. */
export function offsetOf(sought: Sought, text: string): number {
  if (sought.kind !== 'pattern') {
    if (sought.kind === 'whole') return chomp(text) === sought.text ? 0 : -1
    return withEndFor(sought.text, text).indexOf(sought.text)
  }
  const matcher = sought.regexp.matcher(chomp(text))
  if (matcher.find()) return matcher.start()
  // The final newline is ignored above. Try again with it if the regexp has `\n` and matches more than that.
  if (!text.endsWith('\n') || !/\\n/.test(sought.regexp.pattern().replace(/\\\\|\[\^.*?\]/g, ''))) return -1
  const toEnd = sought.regexp.matcher(text)
  return toEnd.find() && toEnd.end() - toEnd.start() > 1 ? toEnd.start() : -1
}

/** Says that the text with this label falls short, without showing that text. */
export function complaintAbout({ label, text }: LabelledText, sought: Sought, isWanted: boolean): string {
  const complaint = complaintOf(label, search(sought, text), isWanted)
  if (!isWanted || sought.kind === 'pattern' || !sought.text.includes(PLACEHOLDER_START)) return complaint
  return `${complaint}\n\nThis step reads a placeholder as plain text. For text that changes, write: should match /regexp/`
}

function complaintOf(label: string, { text, sought }: Search, isWanted: boolean): string {
  const verb = isWanted ? 'does not' : 'should not'
  if (sought.kind === 'pattern') return `${label} ${verb} match ${visible(sought.text)}.`
  if (sought.kind === 'part' || !isWanted) {
    const how =
      sought.kind === 'whole' ? ' exactly' : lacksOnlyLineEnd(sought, text) ? ', at the end of a line' : ''
    return `${label} ${verb} contain${how}:\n\n${indent(excerpt(sought.text), 2)}`
  }
  const difference =
    text.length > MAX_DIFFED_LENGTH
      ? `It has ${count(text.length, 'character')}, expected ${sought.text.length.toLocaleString('en-US')}.`
      : lineDiff(asLines(sought.text), asLines(chomp(text)))
  return `${label} differs from the expected text:\n\n${indent(difference, 2)}`
}

export function expectSought({ label, text: actual }: LabelledText, wanted: Sought, isWanted: boolean): void {
  const result = search(wanted, actual)
  const { text, sought, offset } = result
  if (sought.kind === 'part' && !lacksOnlyLineEnd(sought, text))
    return expectPart({ label, text: withEndFor(sought.text, text) }, Template.literal(sought.text), isWanted)
  if (offset >= 0 === isWanted) return
  const complaint = complaintOf(label, result, isWanted)
  if (sought.kind === 'whole') throw new Mismatch(complaint)
  const evidence = isWanted
    ? `It holds:\n\n${indent(excerpt(text, sought.kind === 'part' ? text.indexOf(chomp(sought.text)) : 0), 2)}`
    : `It does, on line ${lineAtOffset(text, offset)}:\n\n${indent(excerpt(text, offset, 7), 2)}`
  throw new Mismatch(`${complaint} ${evidence}`)
}

/** Adds a final newline, so that "80\n" is found in a text that ends in "80". A search for "\n" alone gets none. */
function withEndFor(part: string, text: string): string {
  return part.length > 1 && part.endsWith('\n') && !text.endsWith('\n') ? `${text}\n` : text
}

function lacksOnlyLineEnd(sought: Sought, text: string): boolean {
  return /[^\n]\n$/.test(sought.text) && text.includes(chomp(sought.text)) && offsetOf(sought, text) < 0
}

function chomp(text: string): string {
  return text.endsWith('\n') ? text.slice(0, -1) : text
}

/** So that a diff does not remark on the final newline, which does not count. */
function asLines(text: string): string {
  return text && `${text}\n`
}
