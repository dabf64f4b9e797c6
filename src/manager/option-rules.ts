import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { unknownName } from '../text/spelling.js'

export type Rule = readonly [expected: string, holds: (value: unknown) => boolean]

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean']
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function']
export const isRecord = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
export const STRINGS: Rule = [
  'a list of strings',
  (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
]
export const MILLISECONDS: Rule = [
  'a number of milliseconds above 0',
  (value) => typeof value === 'number' && value > 0,
]

export function either(...words: string[]): Rule {
  const list = words.map((word) => `"${word}"`).join(', ')
  return [list.replace(/, (?=[^,]*$)/, ' or '), (value) => words.includes(value as string)]
}

/** Refuses an option that has no rule, or that breaks its rule. */
export function enforceEach(rules: Readonly<Record<string, Rule>>, options: object): void {
  enforce('The options', ['an object', isRecord], options)
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) throw new InputError(unknownName('option', name, Object.keys(rules)))
    if (value !== undefined) enforce(`The option ${name}`, rules[name]!, value)
  }
}

export function enforce(subject: string, [expected, holds]: Rule, value: unknown): void {
  if (holds(value)) return
  const given =
    typeof value === 'string'
      ? quote(value)
      : Array.isArray(value)
        ? 'this list'
        : value === null || typeof value === 'number'
          ? String(value)
          : typeof value
  throw new InputError(`${subject} must be ${expected}, not ${given}.`)
}
