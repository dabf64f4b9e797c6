import { InputError } from '../support/errors.js'
import { isAnyDepth, regexpOf } from './glob-regexp.js'
import { alternativesOf, withoutTrailingSpaces } from './glob-syntax.js'
import { quote } from './show.js'

const WILD = /[*?[\\]/

/** A glob as in .gitignore. Paths are relative, with `/` between names. */
export class Glob {
  /** A bare name has `**` before it, since it matches at any depth. */
  readonly names: readonly string[]
  /** It ends in `/`, so it stands for directories alone. */
  readonly directoriesOnly: boolean
  /** The directories that every match lies in. */
  readonly fixedNames: readonly string[]
  /** How many names a match can have at most. */
  readonly depth: number
  readonly #regexp: RegExp

  constructor(names: readonly string[], directoriesOnly = false) {
    const firstWild = names.findIndex((name) => WILD.test(name))
    this.names = names
    this.directoriesOnly = directoriesOnly
    this.fixedNames = names.slice(0, firstWild)
    this.depth = names.some(isAnyDepth) ? Infinity : names.length
    this.#regexp = regexpOf(names)
  }

  /** Its last name has no wildcard, as in `node_modules`. */
  get isPlainName(): boolean {
    return !WILD.test(this.names.at(-1)!)
  }

  /** The same glob in Unicode's composed form, NFC. */
  composed(): Glob {
    const names = this.names.map((name) => name.normalize())
    return names.every((name, at) => name === this.names[at]) ? this : new Glob(names, this.directoriesOnly)
  }

  matches(relative: string, isDirectory: boolean): boolean {
    return (isDirectory || !this.directoriesOnly) && this.#regexp.test(relative)
  }
}

/** One glob for each alternative in the braces. */
export function parseGlobs(written: string): Glob[] {
  return alternativesOf(written).map((alternative) => {
    const trimmed = withoutTrailingSpaces(alternative).replace(/\/+/g, '/')
    const body = trimmed.replace(/\/$/, '')
    const names = body.replace(/^\.?\//, '').split('/')
    if (names.some((name) => name === '' || name === '.' || name === '..'))
      throw new InputError(
        `The glob ${quote(alternative)} can match nothing: it has an empty name, "." or "..".`,
      )
    return new Glob(body.includes('/') ? names : ['**', ...names], body !== trimmed)
  })
}

/** Whether an entry is left out of a comparison, with all that is beneath it. */
export type Ignore = (relative: string, isDirectory: boolean) => boolean
