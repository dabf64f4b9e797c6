import { InputError } from '../support/errors.js'
import type { BlockSlot, Slot } from './slots.js'
import type { StepContext } from './step-context.js'

/**
 * A `statement` is set-up that reads like a check, as `there is no file`, and so is refused under `Then`.
 * An `action` may stand anywhere.
 */
export type Role = 'statement' | 'action' | 'check'

/** A doc string, or the rows of a table. */
export type Block = string | string[][] | undefined

interface StepOptions {
  /** The step sees to its own time limit, in place of Cucumber's. */
  readonly ownDeadline?: boolean
  /** For a statement: its text, reworded as the check that was probably meant. */
  readonly asCheck?: (text: string) => string
  /** An action that reads like a check, but that has to work under `Then` too. */
  readonly readsAsCheck?: boolean
}

export interface Step extends StepOptions {
  readonly role: Role
  /** Literal words, where `[…]` is optional and `a|b` a choice of one word, and the slots between them. */
  readonly wording: readonly (string | Slot<unknown>)[]
  /** What must follow the step. `any` leaves it to the body. */
  readonly block: BlockSlot<unknown>['block'] | 'any' | undefined
  /** Anchored, with one group for each slot. */
  readonly pattern: RegExp
  run(context: StepContext, text: string, block: Block): unknown
}

type AnySlot = Slot<unknown> | BlockSlot<unknown>
type Values<Slots> = {
  [Index in keyof Slots]: Slots[Index] extends Slot<infer Value> | BlockSlot<infer Value> ? Value : never
}

function definer(role: Role) {
  return <Slots extends AnySlot[]>(words: TemplateStringsArray, ...slots: Slots) =>
    (body: (context: StepContext, ...values: Values<Slots>) => unknown, options: StepOptions = {}): Step => {
      const inline = slots.filter((slot): slot is Slot<unknown> => !('block' in slot))
      const blockSlot = slots.find((slot): slot is BlockSlot<unknown> => 'block' in slot)
      const wording = words
        .flatMap((literal, index) => [literal, inline[index] ?? ''])
        .filter((part) => part !== '')
      const pattern = patternOf(wording)
      const run: Step['run'] = (context, text, block) => {
        const matched = pattern.exec(text) ?? []
        assertBlock(blockSlot?.block, block)
        const values = inline.map((slot, index) => slot.read(matched[index + 1], context))
        if (blockSlot) values.push(blockSlot.read(block as never, context))
        return body(context, ...(values as Values<Slots>))
      }
      return { ...options, role, wording, block: blockSlot?.block, pattern, run }
    }
}

/** Each is a template tag: ``check`there should be a file ${path}${FS}`((context, path, fs) => …)``. */
export const statement = definer('statement')
export const action = definer('action')
export const check = definer('check')

export function patternOf(wording: Step['wording']): RegExp {
  return new RegExp(
    `^${wording.map((part) => (typeof part === 'string' ? sourceOf(part) : part.source)).join('')}$`,
  )
}

export function withoutGroups(source: string): string {
  return source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\((?!\?)/g, (token) => (token === '(' ? '(?:' : token))
}

export function notationOf({ wording }: Step): string {
  return wording.map((part) => (typeof part === 'string' ? part : part.notation)).join('')
}

function sourceOf(literal: string): string {
  return literal
    .replace(/[.*+?^${}()\\]/g, '\\$&')
    .replace(/[\w-]+(?:\|[\w-]+)+/g, '(?:$&)')
    .replaceAll('[', '(?:')
    .replaceAll(']', ')?')
}

function assertBlock(wanted: Step['block'], block: Block): void {
  const given = block === undefined ? undefined : typeof block === 'string' ? 'doc string' : 'table'
  if (given === wanted) return
  if (!wanted) throw new InputError(`This step takes no ${given}. Steps that do end in a colon.`)
  throw new InputError(`This step needs a ${wanted} beneath it${given ? `, not a ${given}` : ''}.`)
}
