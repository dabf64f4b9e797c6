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

interface Rule {
  readonly item: string
  readonly ignores: boolean
  readonly glob: Glob
}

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

  assertAsMeant(rules, ignore)
  return ignore
}

/** Refuses the lists that would leave more unchecked than their writer can have meant. */
function assertAsMeant(rules: readonly Rule[], ignore: Ignore): void {
  const exceptions = rules.filter(({ ignores }) => !ignores)
  const everything = rules.find(({ item }) => /^(?:\*\*\/)?\*+$/.test(item))?.item
  if (everything && exceptions.length === 0)
    throw new InputError(`${quote(everything)} ignores everything, so the check could not fail.`)
  for (const { item, glob } of exceptions) {
    const parents = glob.fixedNames.map((_, at) => glob.fixedNames.slice(0, at + 1).join('/'))
    const closed = parents.find((parent) => ignore(parent, true))
    const isForAnyDepth = /^!(?:\*\*\/)?\*\.[^/]+$/.test(item)
    const areAllClosed = everything && isForAnyDepth && !exceptions.some((rule) => rule.glob.directoriesOnly)
    if (closed === undefined && !areAllClosed) continue
    throw new InputError(
      `As in .gitignore, ${quote(item)} takes nothing back from an ignored directory. ` +
        `Ignore the directory's entries instead, or add ${quote(closed === undefined ? '!*/' : `!/${closed}/`)}.`,
    )
  }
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
