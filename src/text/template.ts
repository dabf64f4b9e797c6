import type { RE2JS } from 're2js'
import { InputError, messageOf } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { shorten, visible } from './show.js'
import { sidesOf, type Normalize } from './text-rules.js'

const re2 = lazy<typeof import('re2js')>('re2js')

export const PLACEHOLDER_START = '<regexp:'
const PLACEHOLDER_END = '/>'
const FIRST_STAND_IN = 0xf0000

/** Puts the values of variables into text that has already been parsed. */
export type Expand = (text: string) => string
export const verbatim: Expand = (text) => text

type Piece = string | { readonly regexp: string }

/** Compiles RE2, which matches in linear time. With `multiline`, `^` and `$` match at line ends. */
export function compileRegexp(source: string, { multiline = false } = {}): RE2JS {
  return re2().RE2JS.compile(source, multiline ? re2().RE2JS.MULTILINE : 0)
}

export function quoteForRegexp(text: string): string {
  return re2().RE2JS.quote(text)
}

/** As `quoteForRegexp`, for people to read: only what must be is escaped. */
export function spellForRegexp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/[\n\r\t]/g, visible)
}

/** Literal text with `<regexp:…/>` placeholders. */
export class Template {
  readonly #pieces: readonly Piece[]
  readonly #normalize: Normalize | undefined
  #compiled: RE2JS | undefined

  private constructor(pieces: readonly Piece[], normalize?: Normalize) {
    this.#pieces = pieces
    this.#normalize = normalize
  }

  static literal(text: string): Template {
    return new Template([text])
  }

  /** `lineAt` gives the doc string's line for an offset in `text`, for errors. */
  static parse(
    text: string,
    expand: Expand = verbatim,
    lineAt?: (offset: number) => number | undefined,
  ): Template {
    const pieces: Piece[] = []
    let position = 0
    for (let start; (start = text.indexOf(PLACEHOLDER_START, position)) >= 0;) {
      const end = text.indexOf(PLACEHOLDER_END, start)
      if (end < 0) {
        const shown = visible(shorten(text.slice(start).split('\n', 1).join(''), 60))
        throw new InputError(`The placeholder ${shown} is never closed. End it with "/>".`, lineAt?.(start))
      }
      const written = text.slice(start + PLACEHOLDER_START.length, end)
      const regexp = expandInRegexp(written, expand)
      try {
        compileRegexp(regexp)
        compileRegexp(`(?:${regexp})`)
      } catch (error) {
        const problem = `The placeholder <regexp:${visible(written)}/> is not valid RE2: ${messageOf(error)}.`
        throw new InputError(`${problem} RE2 has no lookaround and no backreferences.`, lineAt?.(start))
      }
      pieces.push(expand(text.slice(position, start)), { regexp })
      position = end + PLACEHOLDER_END.length
    }
    return new Template([...pieces, expand(text.slice(position))])
  }

  /** The text, if it has no placeholder. */
  get text(): string | undefined {
    const [first] = this.#pieces
    return this.#pieces.length === 1 && typeof first === 'string' ? first : undefined
  }

  /** The regular expression that it stands for. */
  get source(): string {
    return this.#pieces
      .map((piece) => (typeof piece === 'string' ? spellForRegexp(piece) : `(?:${piece.regexp})`))
      .join('')
  }

  /** Whether it covers all of `text`. */
  matches(text: string): boolean {
    if (this.#normalize) {
      const plain = new Template(this.#pieces)
      return sidesOf(text, plain, this.#normalize, (normalize) => plain.normalized(normalize)).some(
        ([actual, expected]) => expected.matches(actual),
      )
    }
    return this.text === undefined ? this.#regexp().matcher(text).matches() : this.text === text
  }

  /** As `matches`, with one final newline optional on either side. */
  matchesFile(text: string): boolean {
    const bare = this.withoutFinalNewline()
    return bare.matches(text) || (text.endsWith('\n') && bare.matches(text.slice(0, -1)))
  }

  /** The offset of its first occurrence in `text`, or -1. */
  indexIn(text: string): number {
    if (this.text !== undefined) return text.indexOf(this.text)
    const matcher = this.#regexp().matcher(text)
    return matcher.find() ? matcher.start() : -1
  }

  /** The same template, whose `matches` applies `normalize` to both sides. */
  under(normalize: Normalize | undefined): Template {
    return normalize ? new Template(this.#pieces, normalize) : this
  }

  /** `normalize` gets the whole text at once, with a private-use character in place of each placeholder. */
  normalized(normalize: Normalize): Template {
    if (this.text !== undefined) return Template.literal(normalize(this.text))
    const taken = new Set(this.toString())
    const standIns = new Map<string, Piece>()
    let code = FIRST_STAND_IN
    const masked = this.#pieces.map((piece) => {
      if (typeof piece === 'string') return piece
      while (taken.has(String.fromCodePoint(code))) code++
      const standIn = String.fromCodePoint(code++)
      standIns.set(standIn, piece)
      return standIn
    })
    const parts = normalize(masked.join('')).split(/([\u{F0000}-\u{10FFFF}])/u)
    return new Template(parts.map((part) => standIns.get(part) ?? part))
  }

  withoutFinalNewline(): Template {
    const last = this.#pieces.at(-1)
    if (typeof last !== 'string' || !last.endsWith('\n')) return this
    return new Template(this.#pieces.with(-1, last.slice(0, -1)))
  }

  followedBy(text: string): Template {
    const last = this.#pieces.at(-1)
    return new Template(
      typeof last === 'string' ? this.#pieces.with(-1, last + text) : [...this.#pieces, text],
    )
  }

  /** Splits at a separator in the literal text, never inside a placeholder. */
  split(separator: string): Template[] {
    const groups: Piece[][] = [[]]
    for (const piece of this.#pieces) {
      const [first, ...rest] = typeof piece === 'string' ? piece.split(separator) : [piece]
      groups.at(-1)?.push(first ?? '')
      for (const text of rest) groups.push([text])
    }
    return groups.map((pieces) => new Template(pieces))
  }

  toString(): string {
    return this.#pieces
      .map((piece) => (typeof piece === 'string' ? piece : `<regexp:${piece.regexp}/>`))
      .join('')
  }

  #regexp(): RE2JS {
    this.#compiled ??= compileRegexp(this.source)
    return this.#compiled
  }
}

/** A variable inside a regular expression stands for its value as literal text. */
export function expandInRegexp(source: string, expand: Expand): string {
  return source.replace(/\\.|\$\$?[\p{L}\p{N}_]+/gsu, (token) => {
    const value = token.startsWith('$') ? expand(token) : token
    return value === token ? token : `(?:${quoteForRegexp(value)})`
  })
}

/** The line, counted from 1, on which an offset lies. */
export function lineAtOffset(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}
