import { InputError } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { count, quote } from './show.js'
import { PLACEHOLDER_START, type Expand } from './template.js'

const braces = lazy<typeof import('brace-expansion')>('brace-expansion')

const MAX_ALTERNATIVES = 10_000

/** An escaped character, or a set such as `[a-z]`. Neither holds any other syntax. */
export const ESCAPE_OR_SET = /\\.|\[[!^]?(?:\[:\w+:\]|\\.|[^\\/])(?:\[:\w+:\]|\\.|[^\]\\/])*\]/gsu

/** Syntax from other tools, and slips, that would otherwise be read as part of a name and match nothing. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^!/, 'A "!" excludes only before a glob in a list to ignore. Write \\! for the character.'],
  [/\|/, 'Write {a,b} for a choice, or \\| for the character.'],
  [/[@+!]\(.*\)/s, 'Patterns such as @(a) and !(a) are not supported. Write \\( for the character.'],
  [/\[/, 'A "[" is never closed. Write \\[ for the character.'],
  [/\{(?:[^{}]*\.\.[^{}]*|\d+-\d+)\}/, 'Write a range as {1..10} or {a..f}, or \\{ for the character.'],
  [/\{.*,.*\}/s, 'Its braces cannot be expanded. Write \\{ for the character.'],
  [/\\$/, 'It ends in a backslash. Write "/" between names, or \\\\ for the character.'],
]
const SPACE_AROUND_CHOICE = /\{[^}]*(?:[^{,], | ,)[^}]*\}|\{ [^}]*,[^}]* \}/

/** Expands the braces. Each result is a glob of its own, with its escapes still in it. */
export function alternativesOf(glob: string): string[] {
  const refuse = (reason: string): never => {
    throw new InputError(`The glob ${quote(glob)} cannot be used. ${reason}`)
  }
  if (glob.includes(PLACEHOLDER_START) || /\.[*+]\\\./.test(glob))
    refuse('A glob takes no regular expression. Write * for any text.')
  const whole = syntaxOf(glob)
  if (/\{.*,/s.test(whole) && whole.split('{').length > whole.split('}').length)
    refuse('A "{" is never closed. Write \\{ for the character.')
  if (SPACE_AROUND_CHOICE.test(whole))
    refuse('A space in braces is part of the name. Remove it, or write "\\ " to keep it.')
  const alternatives = glob.includes('{') ? expandBraces(glob) : [glob]
  if (alternatives.length === 0) refuse('Its braces hold nothing.')
  if (alternatives.length > MAX_ALTERNATIVES)
    refuse(`Its braces give more than ${count(MAX_ALTERNATIVES, 'glob')}. Use * or [0-9].`)
  for (const syntax of alternatives.map(syntaxOf))
    for (const [pattern, reason] of UNSUPPORTED) if (pattern.test(syntax)) refuse(reason)
  return alternatives
}

/** brace-expansion follows bash: it drops escapes, skips `${a,b}` and reads dots as a range. So those are masked first. */
function expandBraces(glob: string): string[] {
  const hidden: string[] = []
  const masked = glob.replace(/\\.|\.{3,}|[$\0]/gs, (token) => `\0${hidden.push(token) - 1};`)
  return braces()
    .expand(masked, { max: MAX_ALTERNATIVES + 1 })
    .map((alternative) => alternative.replace(/\0(\d+);/g, (_, index: string) => hidden[Number(index)]!))
}

/** The glob at the same length, with its escapes and sets blanked out. */
function syntaxOf(glob: string): string {
  return glob.replace(ESCAPE_OR_SET, (token) => '_'.repeat(token.length))
}

/** The globs of a list, split at the commas outside braces and brackets. */
export function itemsOf(list: string): string[] {
  const items = ['']
  let depth = 0
  for (const [at, character] of syntaxOf(list).split('').entries()) {
    if (character === '{' && list.includes('}', at)) depth++
    if (character === '}' && depth > 0) depth--
    if (character === ',' && depth === 0) items.push('')
    else items[items.length - 1] += list[at]!
  }
  return items.map((item) => withoutTrailingSpaces(item.trimStart())).filter(Boolean)
}

export function withoutTrailingSpaces(glob: string): string {
  return glob.slice(0, syntaxOf(glob).replace(/ +$/, '').length)
}

/** A variable inside a glob stands for its value as literal text. */
export function expandInGlob(glob: string, expand: Expand): string {
  return glob.replace(/\\.|\$\{(\w+)\}|\$\$?[\p{L}\p{N}_]+/gsu, (token, braced?: string) => {
    if (braced && expand(`$${braced}`) !== `$${braced}`)
      throw new InputError(`Write $${braced} for the variable in ${quote(glob)}, or \\${token} for the text.`)
    const value = braced || token.startsWith('\\') ? token : expand(token)
    return value === token ? token : escapeForGlob(value)
  })
}

export function escapeForGlob(text: string): string {
  return text.replace(/[*?[\]{}()\\,!|$ ]/g, '\\$&')
}
