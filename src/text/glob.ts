import { InputError } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { quote } from './show.js'
import { verbatim, type Expand } from './template.js'

const picomatch = lazy<typeof import('picomatch')>('picomatch')

const OPTIONS = { dot: true, nonegate: true, noextglob: true, posix: true, windows: false, flags: 's' }

/** A glob as in .gitignore, with `{a,b}` too. Paths are relative, with `/` between names. */
export class Glob {
  /** It ends in `/`, so it stands for directories alone. */
  readonly directoriesOnly: boolean
  /** The names that every match starts with. */
  readonly fixedNames: readonly string[]
  /** How many names a match can have at most. */
  readonly depth: number
  readonly #regexp: RegExp

  constructor(written: string) {
    const body = written.replace(/\/$/, '')
    const bare = body.replace(/^\.?\//, '')
    const names = bare.split('/')
    if (names.some((name) => name === '' || name === '.' || name === '..')) {
      throw new InputError(`The glob ${quote(written)} can match nothing: it has an empty name, "." or "..".`)
    }
    const pattern = body.includes('/') ? bare : `**/${bare}`
    const firstWild = pattern.split('/').findIndex((name) => /[*?[{\\]/.test(name))
    this.directoriesOnly = body !== written
    this.fixedNames = names.slice(0, firstWild < 0 ? -1 : firstWild)
    this.depth = pattern.includes('**') ? Infinity : names.length
    // picomatch hands these to the regular expression; in .gitignore they are ordinary characters.
    const escaped = pattern.replace(/\\.|\[[^\]]+\]|[()|+"]/gs, (token) =>
      token.length > 1 ? token : `\\${token}`,
    )
    this.#regexp = picomatch().makeRe(escaped.replace(/\/\*\*$/, '/**/*'), OPTIONS)
  }

  matches(relative: string, isDirectory: boolean): boolean {
    return (isDirectory || !this.directoriesOnly) && this.#regexp.test(relative)
  }
}

/** Whether an entry is left out of a comparison, with all that is beneath it. */
export type Ignore = (relative: string, isDirectory: boolean) => boolean

/** Reads `glob, glob`. The last one that matches decides, and `!glob` takes a path back in. */
export function parseIgnoreList(list: string, expand: Expand = verbatim): Ignore {
  const rules = (list.match(/(?:\\.|\{[^}]*\}|\[[^\]]*\]|[^,])+/gs) ?? [])
    .map((item) => item.trim())
    .filter((item) => item !== '')
    .map((item) => ({
      ignores: !item.startsWith('!'),
      glob: new Glob(expandInGlob(item.replace(/^!/, ''), expand)),
    }))
  if (rules.length === 0) throw new InputError('The list of globs to ignore is empty.')
  return (relative, isDirectory) =>
    rules.findLast(({ glob }) => glob.matches(relative, isDirectory))?.ignores ?? false
}

/** A variable inside a glob stands for its value as literal text. */
export function expandInGlob(glob: string, expand: Expand): string {
  return glob.replace(/\$\$?[\p{L}\p{N}_]+/gu, (token) => {
    const value = expand(token)
    return value === token ? token : value.replace(/[*?[\]{}\\,!]/g, '\\$&')
  })
}
