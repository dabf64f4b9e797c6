import { InputError } from '../support/errors.js'
import { assertPathText, isAnchored, isPlainName, normalize, rulesOf, type PathFlavor } from './flavor.js'

/** A relative path, as a value or as text. */
export type RelativeInput =
  | string
  | { readonly kind: 'relative'; readonly flavor: PathFlavor; toString(): string }

/** What absolute and relative paths share. */
export abstract class PathValue<Self extends PathValue<Self>> {
  abstract readonly kind: 'absolute' | 'relative'
  // Not #private, which deep equality overlooks: any two paths would pass for the same.
  private readonly text: string
  readonly flavor: PathFlavor

  protected constructor(normalized: string, flavor: PathFlavor) {
    this.text = normalized
    this.flavor = flavor
    Object.freeze(this)
  }

  protected abstract derive(normalized: string): Self

  /** The root, if there is one, then each name. */
  abstract get parts(): string[]

  /** The last name; empty for a root and for `.`. */
  get name(): string {
    if (this.flavor === 'win32' && rulesOf('win32').parse(this.text).root === this.text) return ''
    return this.text === '.' ? '' : rulesOf(this.flavor).basename(this.text)
  }

  /** The name without its last suffix. */
  get stem(): string {
    const { name, suffix } = this
    return name.slice(0, name.length - suffix.length)
  }

  /** The last suffix with its dot, as `.gz`; empty for `.bashrc`. */
  get suffix(): string {
    return rulesOf('posix').extname(this.name)
  }

  /** Every suffix, as `['.tar', '.gz']`. */
  get suffixes(): string[] {
    return this.suffix === '' ? [] : (this.name.slice(1).match(/\.[^.]*/g) ?? [])
  }

  /** The directory above. A root is its own parent. */
  get parent(): Self {
    return this.join('..')
  }

  /** Appends relative paths; `..` is resolved by text, without regard to links. */
  join(...paths: RelativeInput[]): Self {
    const texts = paths.map((path) => this.#relativeText(path))
    return this.derive(normalize([this.text, ...texts].join('/'), this.flavor))
  }

  withName(name: string): Self {
    assertPathText(name)
    if (!isPlainName(name, this.flavor)) throw new InputError(`${JSON.stringify(name)} is not a single name.`)
    if (this.name === '' || this.name === '..') throw new InputError(`"${this.text}" has no name to replace.`)
    return this.parent.join(name)
  }

  withStem(stem: string): Self {
    if (stem === '') throw new InputError('A stem cannot be empty.')
    return this.withName(stem + this.suffix)
  }

  /** Replaces the last suffix; an empty one removes it. */
  withSuffix(suffix: string): Self {
    if (suffix !== '' && !/^\../s.test(suffix)) {
      throw new InputError(`${JSON.stringify(suffix)} is not a suffix. Write a dot and a name, as ".txt".`)
    }
    return this.withName(this.stem + suffix)
  }

  /** By text, and for `win32` without regard to case. */
  equals(other: Self): boolean {
    return this.kind === other.kind && this.flavor === other.flavor && this.comparable === other.comparable
  }

  /** @internal */
  get comparable(): string {
    return this.flavor === 'win32' ? this.text.toLowerCase() : this.text
  }

  toString(): string {
    return this.text
  }

  toJSON(): string {
    return this.text
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name}(${JSON.stringify(this.text)})`
  }

  #relativeText(path: RelativeInput): string {
    if (typeof path !== 'object' || path === null) assertPathText(path)
    else if (path.flavor !== this.flavor) {
      throw new InputError(
        `Cannot join the ${path.flavor} path "${path.toString()}" to a ${this.flavor} path.`,
      )
    }
    const text = path.toString()
    if (isAnchored(text, this.flavor)) {
      throw new InputError(`Cannot join "${text}" to "${this.text}": it is not a relative path.`)
    }
    return text
  }
}
