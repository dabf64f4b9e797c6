import { InputError } from '../support/errors.js'
import { parseMode } from '../text/mode.js'
import { quote } from '../text/show.js'
import { parseSize } from '../text/size.js'
import { lineAtOffset, Template } from '../text/template.js'
import type { StepContext } from './step-context.js'
import { asModeText, asText, type StepValue } from './values.js'

/** A variable part of a step's wording, and how it becomes an argument of the step's body. */
export interface Slot<Value> {
  /** How the step reference and error messages show it. */
  readonly notation: string
  /** Regular expression source with exactly one capturing group. */
  readonly source: string
  /** Its forms as Cucumber expressions, for editors to complete. */
  readonly expressions: readonly string[]
  /** A slot that takes a whole other step has no `expressions`. It lists the wordings of those steps here. */
  readonly alternatives?: readonly (readonly (string | Slot<unknown>)[])[]
  /** Regular expression source for a unit that may follow a value from code, as in `${count} bytes`. */
  readonly unit?: string
  read(matched: string | undefined, context: StepContext): Value
  /** Reads a value from code, which has no delimiters or escapes. A slot without this takes no such value. */
  readonly fill?: (value: StepValue, context: StepContext) => Value
}

/** The doc string or table that follows a step which ends in a colon. */
export interface BlockSlot<Value> {
  readonly block: 'doc string' | 'table'
  read(block: never, context: StepContext): Value
}

export const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`

/** A value from code must be what a feature file would have in this place. Override `fill` to take others. */
export function slot<Value>(
  notation: string,
  source: string,
  expression: string,
  read: (matched: string, context: StepContext) => Value,
): Slot<Value> {
  return {
    notation,
    source: `(${source})`,
    expressions: [expression],
    read: (matched = '', context) => read(matched, context),
    fill(value, context) {
      const written = asText(value)
      if (new RegExp(`^(?:${source})$`).test(written)) return read(written, context)
      throw new InputError(`The value ${quote(written)} does not fit where this step has ${notation}.`)
    },
  }
}

/** Text in either kind of quotes, given to `read` as written between them. `readPlain` is for text from code. */
export function inQuotes<Value>(
  name: string,
  read: (written: string, context: StepContext) => Value,
  readPlain: (text: string, context: StepContext) => Value,
): Slot<Value> {
  return {
    ...slot(`"${name}"`, QUOTED, '{string}', (matched, context) => read(matched.slice(1, -1), context)),
    fill: (value, context) => readPlain(asText(value), context),
  }
}

/** As `inQuotes`, with `\"` read as Cucumber's `{string}` reads it. Variables are not yet expanded. */
export function quoted<Value>(
  name: string,
  read: (text: string, context: StepContext) => Value,
): Slot<Value> {
  return inQuotes(name, (written, context) => read(withPlainQuotes(written), context), read)
}

function withPlainQuotes(written: string): string {
  return written.includes('\\') ? written.replace(/\\(["'])/g, '$1') : written
}

export function text(name: string): Slot<string> {
  return quoted(name, (value, { expand }) => expand(value))
}

export function oneOf<const Word extends string>(...words: Word[]): Slot<Word> {
  const choice = words.join('|')
  return { ...slot(choice, choice, '', (matched) => matched as Word), expressions: words }
}

/** `before` and `after` go into the pattern as they are, so they must be plain words. */
export function optional<Value>(before: string, inner: Slot<Value>, after = ''): Slot<Value | undefined> {
  return {
    notation: `[${before}${inner.notation}${after}]`,
    source: `(?:${before}${inner.source}${after})?`,
    expressions: ['', ...inner.expressions.map((expression) => before + expression + after)],
    read: (matched, context) => (matched === undefined ? undefined : inner.read(matched, context)),
    fill: inner.fill,
    unit: inner.unit,
  }
}

/** Tells whether these words are there. No value fills it, since a value must not turn a check into its opposite. */
export function flag(words: string): Slot<boolean> {
  return { ...optional('', oneOf(words)), read: (matched) => matched !== undefined, fill: undefined }
}

export const path = text('path')

export const kind = oneOf('file', 'directory')

const fsName = text('name')

export const FS: Slot<string | undefined> = {
  ...optional(' in ', fsName, ' fs'),
  notation: ' FS',
  source: `(?: in ${fsName.source} (?:fs|filesystem|file system))?`,
}

export const fsWord: Slot<string> = {
  ...oneOf('fs', 'filesystem', 'file system'),
  notation: 'fs',
  expressions: ['fs'],
}

export const inDirectory = optional(' in ', text('dir'))

export const subject: Slot<unknown> = {
  notation: '[subject ]',
  source: String.raw`((?:(?!(?:not|should|within) )[^\s"]+ ){0,3})`,
  expressions: ['I '],
  read: () => undefined,
}

export const mode: Slot<number> = {
  ...slot('0644', String.raw`[^\s"]+`, '{word}', (matched, { expand }) => parseMode(expand(matched))),
  fill: (value) => parseMode(asModeText(value)),
}

const SIZE_UNIT = ' ?(?:bytes?|B|[KMG]iB|[kKMG]B)'

export const size: Slot<number> = {
  ...slot('10 bytes', String.raw`\d[\d.]*${SIZE_UNIT}`, '', (matched) => parseSize(matched)),
  expressions: ['{int} byte(s)', '{int} B/KiB/MiB/GiB'],
  unit: SIZE_UNIT,
  fill: (value) => parseSize(asText(value)),
}

export function number(example: string): Slot<number> {
  return slot(example, String.raw`\d+(?:\.\d+)?`, '{float}', Number)
}

export function docString<Value>(read: (text: string, context: StepContext) => Value): BlockSlot<Value> {
  return { block: 'doc string', read }
}

/** `read` gets the cells with their variables expanded. */
export function table<Value>(read: (rows: string[][], context: StepContext) => Value): BlockSlot<Value> {
  return {
    block: 'table',
    read: (rows: string[][], context) => {
      if (rows.length === 0) throw new InputError('The table has no rows.')
      return read(
        rows.map((row) => row.map(context.expand)),
        context,
      )
    },
  }
}

export const content = docString((written, { expand }) => expand(written))

export const template = docString((written, { expand }) =>
  Template.parse(written, expand, (offset) => lineAtOffset(written, offset)),
)
