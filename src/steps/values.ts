import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'

/** What a `${…}` in ``files.step`…` `` can hold. A `RegExp` is for the steps that take one. */
export type StepValue = string | number | RegExp

/** A step is matched with a mark in the place of each value, so that no value can be read as part of it. */
export const MARK = String.raw`\0\d+\0`

const MARKS = new RegExp(MARK, 'g')

export function markFor(index: number): string {
  return `\0${index}\0`
}

/** The step as a feature file would have it, for messages. */
export function shownText({ text, values }: { text: string; values?: readonly StepValue[] }): string {
  if (!values) return text
  return text.replace(MARKS, (mark) => {
    const value = values[Number(mark.slice(1, -1))]
    return typeof value === 'string' ? quote(value.replaceAll('"', '\\"')) : String(value)
  })
}

/** The value whose mark starts this text, and what follows the mark. */
export function leadingValue(text: string, values: readonly StepValue[]): [StepValue, string] | undefined {
  const [before, index, ...rest] = text.split('\0')
  return before === '' && index ? [values[Number(index)]!, rest.join('\0')] : undefined
}

export function asText(value: StepValue): string {
  if (typeof value !== 'object') return String(value)
  throw new InputError(
    `This step takes text where it was given the RegExp ${quote(String(value))}. Use a step with "match".`,
  )
}

/** `0o644` is 420, which would pass for the mode 0420. */
export function asModeText(value: StepValue): string {
  if (typeof value !== 'number') return asText(value)
  throw new InputError(`Give a mode as a string, such as '0644'. The number ${value} could be read two ways.`)
}
