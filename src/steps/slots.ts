import { InputError } from '../support/errors.js'
import { parseMode } from '../text/mode.js'
import { parseSize } from '../text/size.js'
import { lineAtOffset, Template } from '../text/template.js'
import type { StepContext } from './step-context.js'

/** A variable part of a step's wording, and how it becomes an argument of the step's body. */
export interface Slot<Value> {
  /** As the step reference writes it. */
  readonly notation: string
  /** Regular expression source with exactly one capturing group. */
  readonly source: string
  /** Its forms as Cucumber expressions, for editors to complete. */
  readonly expressions: readonly string[]
  /** In place of `expressions`, for a slot that takes a whole other step: the wording of each. */
  readonly alternatives?: readonly (readonly (string | Slot<unknown>)[])[]
  read(matched: string | undefined, context: StepContext): Value
}

/** The doc string or table that follows a step which ends in a colon. */
export interface BlockSlot<Value> {
  readonly block: 'doc string' | 'table'
  read(block: never, context: StepContext): Value
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`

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
  }
}

/** Text in either kind of quotes, given to `read` as written between them. */
export function inQuotes<Value>(
  name: string,
  read: (written: string, context: StepContext) => Value,
): Slot<Value> {
  return slot(`"${name}"`, QUOTED, '{string}', (matched, context) => read(matched.slice(1, -1), context))
}

/** As `inQuotes`, with `\"` read as Cucumber's `{string}` reads it. Variables are not yet expanded. */
export function quoted<Value>(
  name: string,
  read: (text: string, context: StepContext) => Value,
): Slot<Value> {
  return inQuotes(name, (written, context) => read(written.replace(/\\(["'])/g, '$1'), context))
}

export function text(name: string): Slot<string> {
  return quoted(name, (value, { expand }) => expand(value))
}

export function oneOf<const Word extends string>(...words: Word[]): Slot<Word> {
  return {
    notation: words.join('|'),
    source: `(${words.join('|')})`,
    expressions: words,
    read: (matched) => matched as Word,
  }
}

/** `before` and `after` are plain words. */
export function optional<Value>(before: string, inner: Slot<Value>, after = ''): Slot<Value | undefined> {
  return {
    notation: `[${before}${inner.notation}${after}]`,
    source: `(?:${before}${inner.source}${after})?`,
    expressions: ['', ...inner.expressions.map((expression) => before + expression + after)],
    read: (matched, context) => (matched === undefined ? undefined : inner.read(matched, context)),
  }
}

/** Whether these words are there. */
export function flag(words: string): Slot<boolean> {
  return { ...optional('', oneOf(words)), read: (matched) => matched !== undefined }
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

export const mode = slot('0644', String.raw`[^\s"]+`, '{word}', (matched, { expand }) =>
  parseMode(expand(matched)),
)

export const size: Slot<number> = {
  ...slot('10 bytes', String.raw`\d[\d.]* ?(?:bytes?|B|[KMG]iB|[kKMG]B)`, '', (matched) =>
    parseSize(matched),
  ),
  expressions: ['{int} byte(s)', '{int} B/KiB/MiB/GiB'],
}

export function number(example: string): Slot<number> {
  return slot(example, String.raw`\d+(?:\.\d+)?`, '{float}', Number)
}

export function docString<Value>(read: (text: string, context: StepContext) => Value): BlockSlot<Value> {
  return { block: 'doc string', read }
}

/** Cells come with their variables expanded. */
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
