import { InputError } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { quote } from './show.js'
import { verbatim, type Expand } from './template.js'

const picomatch = lazy<typeof import('picomatch')>('picomatch')

const OPTIONS = { dot: true, nonegate: true, noextglob: true, posix: true, windows: false, flags: 's' }
/** Only a wildcard matches it. */
const ANY_NAME = '\u0001'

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
    const trimmed = written.replace(/(?<![\\ ]) +$/, '')
    const body = trimmed.replace(/\/$/, '')
    const bare = body.replace(/^\.?\//, '')
    const names = bare.split('/')
    if (names.some((name) => name === '' || name === '.' || name === '..')) {
      throw new InputError(`The glob ${quote(written)} can match nothing: it has an empty name, "." or "..".`)
    }
    const pattern = body.includes('/') ? bare : `**/${bare}`
    const firstWild = pattern.split('/').findIndex((name) => /[*?[{\\]/.test(name))
    this.directoriesOnly = body !== trimmed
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
  const rules = itemsOf(list).map((item) => ({
    item,
    ignores: !item.startsWith('!'),
    glob: new Glob(expandInGlob(item.replace(/^!/, ''), expand)),
  }))
  if (rules.length === 0) throw new InputError('The list of globs to ignore is empty.')
  const ignore: Ignore = (relative, isDirectory) =>
    rules.findLast(({ glob }) => glob.matches(relative, isDirectory))?.ignores ?? false

  const exceptions = rules.filter(({ ignores }) => !ignores)
  if (exceptions.length === 0 && ignore(ANY_NAME, false) && ignore(ANY_NAME, true))
    throw new InputError(`${quote(list)} ignores everything, so the check could not fail.`)
  for (const { item, glob } of exceptions) {
    const isBare = !item.slice(0, -1).includes('/')
    const parents = isBare
      ? [ANY_NAME]
      : glob.fixedNames.map((_, at) => glob.fixedNames.slice(0, at + 1).join('/'))
    const closed = parents.find((parent) => ignore(parent, true))
    if (closed === undefined || (isBare && !/[*?[]/.test(item))) continue
    const mend = isBare ? '!*/' : `!/${closed}/`
    throw new InputError(
      `As in .gitignore, ${quote(item)} takes nothing back from an ignored directory. Ignore the directory's entries instead, or add ${quote(mend)}.`,
    )
  }
  return ignore
}

/** The globs of a list, split at the commas outside braces and brackets. */
export function itemsOf(list: string): string[] {
  return (list.match(/(?:\\.|\{[^}]*\}|\[[^\]]*\]|[^,])+/gs) ?? []).map((item) => item.trim()).filter(Boolean)
}

/** A variable inside a glob stands for its value as literal text. */
export function expandInGlob(glob: string, expand: Expand): string {
  return glob.replace(/\$\$?[\p{L}\p{N}_]+/gu, (token) => {
    const value = expand(token)
    return value === token ? token : value.replace(/[*?[\]{}\\,!]/g, '\\$&')
  })
}
