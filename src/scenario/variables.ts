import { InputError } from '../support/errors.js'

/** A string, or a function that is read at each use. */
export type Variable = string | (() => string)

export const BUILT_IN_VARIABLES = ['TEST_DIR', 'CWD', 'WORKING_DIR', 'WOKRING_DIR']

const REFERENCE = /\$(\$?)([\p{L}\p{N}_]+)/gu

export function isVariableName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)
}

/** `$NAME`s. They expand once and as whole words; every other `$` stays as it is. */
export class Variables {
  readonly #values: Map<string, Variable>

  constructor(values: Iterable<readonly [string, Variable]>) {
    this.#values = new Map(values)
  }

  set(name: string, value: Variable): void {
    this.#values.set(name, value)
  }

  get names(): string[] {
    return [...this.#values.keys()]
  }

  valueOf(name: string): string {
    const variable = this.#values.get(name)
    const value: unknown = typeof variable === 'function' ? variable() : variable
    if (typeof value === 'string') return value
    if (typeof value === 'number') return String(value)
    throw new InputError(`The variable $${name} is ${value === null ? 'null' : typeof value}, not a string.`)
  }

  readonly expand = (text: string): string => this.expandAndTell(text, () => {})

  /** As `expand`, and tells of each value that it puts in. */
  expandAndTell(text: string, tell: (value: string) => void): string {
    if (!text.includes('$')) return text
    return text.replace(REFERENCE, (reference, escaped: string, name: string) => {
      if (!this.#values.has(name)) return reference
      if (escaped) return `$${name}`
      const value = this.valueOf(name)
      tell(value)
      return value
    })
  }

  /** The text that expands to this one. */
  readonly escape = (text: string): string =>
    text.replace(REFERENCE, (reference, _, name: string) =>
      this.#values.has(name) ? `$${reference}` : reference,
    )

  /** The names of the variables that the text uses. */
  usedIn(text: string): string[] {
    const names = Array.from(text.matchAll(REFERENCE), ([, escaped, name = '']) => (escaped ? '' : name))
    return [...new Set(names.filter((name) => this.#values.has(name)))]
  }
}
