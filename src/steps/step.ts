import type { Rewrite } from '../snapshots/inline/expect-inline.js'
import { requestedUpdate } from '../snapshots/update-mode.js'
import { InputError } from '../support/errors.js'
import { memoized } from '../support/memoized.js'
import type { BlockSlot, Slot } from './slots.js'
import { loadStored } from './snapshots/load.js'
import type { rewriting } from './snapshots/rewrites.js'
import type { StepContext } from './step-context.js'
import { leadingValue, MARK, type StepValue } from './values.js'

/**
 * A `statement` is set-up that reads like a check, as `there is no file`, and so is refused under `Then`.
 * An `action` may stand anywhere.
 */
export type Role = 'statement' | 'action' | 'check'

/** A doc string, or the rows of a table. */
export type Block = string | string[][] | undefined

/** What a step is given to work on. */
export interface StepInput {
  readonly text: string
  readonly block: Block
  /** What the marks in the text stand for, if it comes from a template. The block is then a value too. */
  readonly values?: readonly StepValue[]
}

interface StepOptions {
  /** The step sees to its own time limit, in place of Cucumber's. */
  readonly ownDeadline?: boolean
  /** Rewords a statement as the check that was probably meant, for when it is refused under `Then`. */
  readonly asCheck?: (text: string) => string
  /** This action reads like a check. It cannot be refused under `Then`, since aruba allows it, so it warns. */
  readonly readsAsCheck?: boolean
}

export interface Step extends StepOptions {
  readonly role: Role
  /** Literal words, where `[…]` is optional and `a|b` a choice of one word, and the slots between them. */
  readonly wording: readonly (string | Slot<unknown>)[]
  /** What must follow the step. `any` leaves it to the body. */
  readonly block: BlockSlot<unknown>['block'] | 'any' | undefined
  /** It is anchored, and has one group for each slot. */
  readonly pattern: RegExp
  run(context: StepContext, input: StepInput): unknown
}

type AnySlot = Slot<unknown> | BlockSlot<unknown>
type Values<Slots> = {
  [Index in keyof Slots]: Slots[Index] extends Slot<infer Value> | BlockSlot<infer Value> ? Value : never
}

type AllButLast<List> = List extends [...infer Leading, unknown] ? Leading : never

interface Definition<Slots> extends StepOptions {
  /** For an exact check of a doc string: how `CUCUMBER_FS_UPDATE=inline` rewrites it. Other forms give nothing. */
  readonly rewrite?: (
    ways: typeof rewriting,
    context: StepContext,
    ...values: AllButLast<Values<Slots>>
  ) => Rewrite | undefined
}

function definer(role: Role) {
  return <Slots extends AnySlot[]>(words: TemplateStringsArray, ...slots: Slots) =>
    (
      body: (context: StepContext, ...values: Values<Slots>) => unknown,
      { rewrite, ...options }: Definition<Slots> = {},
    ): Step => {
      const inline = slots.filter((slot): slot is Slot<unknown> => !('block' in slot))
      const blockSlot = slots.find((slot): slot is BlockSlot<unknown> => 'block' in slot)
      const wording = words
        .flatMap((literal, index) => [literal, inline[index] ?? ''])
        .filter((part) => part !== '')
      const run: Step['run'] = (context, input) => {
        const matched = match({ wording }, input) ?? []
        assertBlock(blockSlot?.block, input.block)
        const values = inline.map((slot, index) => readSlot(slot, matched[index + 1], input, context))
        if (!blockSlot) return body(context, ...(values as Values<Slots>))
        const runWith = (block: Block): unknown => {
          const read = (): unknown => blockSlot.read(block as never, context)
          const last = input.values ? context.withoutVariables(read) : read()
          return body(context, ...([...values, last] as Values<Slots>))
        }
        if (!rewrite || requestedUpdate() !== 'inline') return runWith(input.block)
        return loadStored().then(({ checkInline, rewriting: ways }) => {
          const how = rewrite(ways, context, ...(values as AllButLast<Values<Slots>>))
          return how ? checkInline(context, input.block as string, runWith, how) : runWith(input.block)
        })
      }
      return stepFrom({ ...options, role, wording, block: blockSlot?.block, run })
    }
}

/** Each is a template tag: ``check`there should be a file ${path}${FS}`((context, path, fs) => …)``. */
export const statement = definer('statement')
export const action = definer('action')
export const check = definer('check')

/** Adds the pattern, which is built on first use: most steps are of vocabularies that a run leaves out. */
export function stepFrom(parts: Omit<Step, 'pattern'>): Step {
  return {
    ...parts,
    get pattern() {
      return plainPatternOf(parts.wording)
    },
  }
}

function patternMaker(ofSlot: (slot: Slot<unknown>) => string): (wording: Step['wording']) => RegExp {
  return memoized((wording) => new RegExp(`^${joinSources(wording, ofSlot)}$`))
}

const plainPatternOf = patternMaker(({ source }) => source)
const markedPatternOf = patternMaker(sourceWithMark)

/** Gives what each slot matched. In a template, that may be the mark of a value. */
export function match(
  { wording }: Pick<Step, 'wording'>,
  { text, values }: Pick<StepInput, 'text' | 'values'>,
): RegExpExecArray | null {
  return (values?.length ? markedPatternOf : plainPatternOf)(wording).exec(text)
}

function sourceWithMark({ source, fill, unit, alternatives }: Slot<unknown>): string {
  if (alternatives)
    return `(${alternatives.map((wording) => withoutGroups(joinSources(wording, sourceWithMark))).join('|')})`
  return fill ? reopenGroups(source, `(${MARK}${unit ? `(?:${unit})?` : ''}|`) : source
}

export function readSlot<Value>(
  slot: Slot<Value>,
  matched: string | undefined,
  { values }: StepInput,
  context: StepContext,
): Value {
  if (!values || !matched?.includes('\0')) return slot.read(matched, context)
  const [value, rest = ''] = leadingValue(matched, values) ?? []
  const { fill, unit } = slot
  if (value === undefined || !fill || (rest && !unit)) {
    throw new InputError(
      `A value fills one slot whole, and here it is only a part of ${slot.notation.trim()}. ` +
        'Join the parts first, as in: ${`src/${name}.js`}',
    )
  }
  return context.withoutVariables(() => fill(rest ? `${value}${rest}` : value, context))
}

export function withoutGroups(source: string): string {
  return reopenGroups(source, '(?:')
}

/** Replaces the parenthesis that opens each capturing group. */
function reopenGroups(source: string, opening: string): string {
  return source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\((?!\?)/g, (token) => (token === '(' ? opening : token))
}

function joinSources(wording: Step['wording'], ofSlot: (slot: Slot<unknown>) => string): string {
  return wording.map((part) => (typeof part === 'string' ? sourceOf(part) : ofSlot(part))).join('')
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
