import { windowsRootOf } from '../path/flavor.js'
import { InputError } from '../support/errors.js'
import { lineAtOffset, PLACEHOLDER_START, spellForRegexp, Template, type Expand } from '../text/template.js'
import type { Normalize } from '../text/text-rules.js'
import { withSlashesAfter } from '../text/windows-paths.js'
import { keepLines } from './keep-lines.js'
import { Refusal } from './update-mode.js'

const TEMP_NAME = 'cucumber-fs-[0-9a-z-]+'
const FIRST_STAND_IN = 0xf8000

/** What makes a scenario's text differ from one run or machine to the next. */
export interface Surroundings {
  readonly expand: Expand
  readonly escape: Expand
  readonly normalize?: Normalize
  /** Paths, each with the variable that stands for it. */
  readonly variables: ReadonlyMap<string, string>
  readonly tempDirectories: readonly { readonly path: string; readonly name: string }[]
}

/** The ways in which one scenario's expected text is written. */
export interface Notations {
  /** For the text of a check that has no placeholders. */
  readonly text: Notation
  readonly template: Notation
  /** For keys and the targets of symlinks, which are never normalized. */
  readonly literal: Notation
  /** For the names in a tree, which may have placeholders. */
  readonly name: Notation
}

export function notationsIn(surroundings: Surroundings): Notations {
  const exact = { ...surroundings, normalize: undefined }
  return {
    text: new Notation(surroundings, { hasPlaceholders: false }),
    template: new Notation(surroundings, { hasPlaceholders: true }),
    literal: new Notation(exact, { hasPlaceholders: false }),
    name: new Notation(exact, { hasPlaceholders: true }),
  }
}

/** How expected text is written: with variables and, in most checks, placeholders. */
export class Notation {
  readonly expand: Expand
  readonly normalize: Normalize | undefined
  readonly #surroundings: Surroundings
  readonly #hasPlaceholders: boolean
  #paths: RegExp | undefined

  constructor(surroundings: Surroundings, { hasPlaceholders }: { hasPlaceholders: boolean }) {
    this.expand = surroundings.expand
    this.normalize = surroundings.normalize
    this.#surroundings = surroundings
    this.#hasPlaceholders = hasPlaceholders
  }

  read(written: string): Template {
    if (!this.#hasPlaceholders) return Template.literal(this.expand(written))
    return Template.parse(written, this.expand, (offset) => lineAtOffset(written, offset))
  }

  matches(written: string, actual: string): boolean {
    const template = this.read(written)
    return matchesByLine(template, actual) || template.under(this.normalize).matches(actual)
  }

  /** A test for actual text against a part of an expectation. A part that cannot be read matches nothing. */
  lineTest(written: string): (actual: string) => boolean {
    try {
      const template = this.read(written).under(this.normalize)
      return (actual) => template.matches(actual)
    } catch (error) {
      if (error instanceof InputError) return () => false
      throw error
    }
  }

  /** Whether written text may stand for something other than itself. */
  isSymbolic(written: string): boolean {
    return (this.#hasPlaceholders && written.includes(PLACEHOLDER_START)) || this.expand(written) !== written
  }

  /** Text that matches `actual`, now and in the next run. The lines of `old` that still match stay as they are. */
  write(actual: string, old = ''): string {
    const forms = this.normalize ? [this.#normalized(actual, this.normalize), actual] : [actual]
    const candidates = forms.map((form) => keepLines(old, form, this))
    return candidates.find((candidate) => this.matches(candidate, actual)) ?? this.spell(actual)
  }

  /** Text that stands for just this, wherever the scenario runs. */
  spell(actual: string): string {
    const parts = actual.split(this.#pathPattern)
    return parts
      .map((part, at) =>
        at % 2 === 0 ? this.#literal(part) : this.#standingFor(part, parts[at - 1]!, parts[at + 1]!),
      )
      .join('')
  }

  #literal(text: string): string {
    const escaped = this.#surroundings.escape(text)
    if (!this.#hasPlaceholders) return escaped
    return escaped
      .replaceAll(PLACEHOLDER_START, placeholder(PLACEHOLDER_START))
      .replaceAll('\r', placeholder('\\r'))
  }

  #standingFor(path: string, before: string, after: string): string {
    const { variables, tempDirectories } = this.#surroundings
    const variable = variables.get(path)
    if (variable && !before.endsWith('$') && !/^[\p{L}\p{N}_]/u.test(after)) return variable
    const isName = tempDirectories.some(({ name }) => name === path)
    if (this.#hasPlaceholders)
      return placeholder(variable ?? (isName ? TEMP_NAME : String.raw`\S*${TEMP_NAME}`))
    throw new Refusal(
      'the text names a temp directory in a way that no variable can stand for, and this check has no placeholders.',
    )
  }

  /** With one group, so that `split` keeps the paths. A lasting path counts only where it stands whole. */
  get #pathPattern(): RegExp {
    if (this.#paths) return this.#paths
    const { variables, tempDirectories } = this.#surroundings
    const temporary = new Set(tempDirectories.flatMap(({ path, name }) => [path, name]))
    const sources = [...new Set([...variables.keys(), ...temporary])]
      .toSorted((a, b) => b.length - a.length)
      .map((path) => {
        const source = spellForRegexp(path)
        if (temporary.has(path)) return source
        return String.raw`(?<![\p{L}\p{N}_$])${source}(?![\p{L}\p{N}_-]|\.[\p{L}\p{N}])`
      })
    return (this.#paths = new RegExp(`(${sources.join('|') || '(?!)'})`, 'u'))
  }

  /** The paths are kept from `normalize`, which could change one so that it is no longer found. */
  #normalized(actual: string, normalize: Normalize): string {
    const onWindows = [...this.#surroundings.variables.keys()].filter((path) => windowsRootOf(path) !== '')
    const parts = (onWindows.length > 0 ? withSlashesAfter(onWindows, actual) : actual).split(
      this.#pathPattern,
    )
    const paths = [...new Set(parts.filter((_, at) => at % 2 === 1))]
    const masked = parts.map((part, at) =>
      at % 2 === 0 ? part : String.fromCodePoint(FIRST_STAND_IN + paths.indexOf(part)),
    )
    return normalize(masked.join('')).replace(
      /[\u{F8000}-\u{F8FFF}]/gu,
      (standIn) => paths[standIn.codePointAt(0)! - FIRST_STAND_IN] ?? standIn,
    )
  }
}

function placeholder(regexp: string): string {
  return `${PLACEHOLDER_START}${regexp}/>`
}

/** A fast path that spares a long text one huge regexp. After `false`, match the text as a whole. */
function matchesByLine(template: Template, actual: string): boolean {
  if (template.text !== undefined) return false
  const [expected, found] = [template.split('\n'), actual.split('\n')]
  return expected.length === found.length && expected.every((line, at) => line.matches(found[at]!))
}
