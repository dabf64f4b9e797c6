import { InputError } from '../support/errors.js'
import { ESCAPE_OR_SET } from './glob-syntax.js'
import { unknownName } from './spelling.js'

const TOKEN = new RegExp(`${ESCAPE_OR_SET.source}|\\*+|.`, 'gsu')
const SET_MEMBER = /\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu

const CHARACTER_CLASSES = new Map(
  Object.entries({
    alnum: '\\p{L}\\p{Nl}\\p{Nd}',
    alpha: '\\p{L}\\p{Nl}',
    ascii: '\\x00-\\x7f',
    blank: '\\p{Zs}\\t',
    cntrl: '\\p{Cc}',
    digit: '\\p{Nd}',
    graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
    lower: '\\p{Ll}',
    print: '\\P{C}',
    punct: '\\p{P}\\p{S}',
    space: '\\p{Z}\\t-\\r',
    upper: '\\p{Lu}',
    word: '\\p{L}\\p{Nl}\\p{Nd}\\p{Pc}',
    xdigit: '0-9A-Fa-f',
  }),
)

/** Matches a whole relative path against the names of a glob whose braces are already expanded. */
export function regexpOf(names: readonly string[]): RegExp {
  const parts = names.map((name, at) => {
    const isLast = at === names.length - 1
    if (isAnyDepth(name)) return isLast ? '.+' : '(?:[^/]+/)*'
    return name.replace(TOKEN, sourceOf) + (isLast ? '' : '/')
  })
  return new RegExp(`^${parts.join('')}$`, 'su')
}

export function isAnyDepth(name: string): boolean {
  return /^\*{2,}$/.test(name)
}

function sourceOf(token: string): string {
  if (token.startsWith('*')) return '[^/]*'
  if (token === '?') return '[^/]'
  // A set also matches its own text, since web frameworks name files `[id].js` and `[...slug].tsx`.
  if (token.startsWith('[')) return `(?:${setOf(token.slice(1, -1))}|${literal(token)})`
  return literal(token.replace(/^\\/, ''))
}

function setOf(inside: string): string {
  const isNegated = /^[!^]./s.test(inside)
  const members = inside
    .slice(isNegated ? 1 : 0)
    .replace(SET_MEMBER, (_, name: string | undefined, from: string, to: string | undefined) => {
      if (name) return characterClass(name)
      // As in git, a backward range is its first character. `[post-id]` has one.
      const isRange = to !== undefined && from.codePointAt(0)! <= to.codePointAt(0)!
      return isRange ? `${literal(from)}-${literal(to)}` : literal(from)
    })
  return `(?!/)[${isNegated ? '^' : ''}${members}]`
}

function characterClass(name: string): string {
  const members = CHARACTER_CLASSES.get(name)
  if (!members) throw new InputError(unknownName('character class', name, [...CHARACTER_CLASSES.keys()]))
  return members
}

function literal(text: string): string {
  return text.replace(/\W/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)
}
