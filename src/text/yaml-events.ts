import type { Event } from 'js-yaml'
import { lazy } from '../support/lazy.js'
import { visible } from './show.js'
import { MAX_NESTING, SyntaxProblem, TOO_DEEP } from './syntax-problem.js'

export const yaml = lazy<typeof import('js-yaml')>('js-yaml')

export const MAX_EXPANDED_ENTRIES = 1_000_000
const UNDER_INDENTED = 'a bracket or quote is not closed, or a line inside it needs more indentation'

export interface YamlEvents {
  /** The text that the events' offsets refer to. */
  readonly source: string
  readonly events: Event[]
  /** From the index of each alias to the index of the node that it repeats. */
  readonly aliases: ReadonlyMap<number, number>
}

/** Parses YAML, and refuses what would be too deep or too large once its aliases are expanded. */
export function readYamlEvents(text: string, maxDepth = MAX_NESTING): YamlEvents {
  const { source, events } = parseEvents(text, maxDepth + 2)
  const { ALIAS, POP, SCALAR } = yaml().EVENT_ID
  let depth = -1
  const needsMeasuring = events.some(({ type }) => {
    if (type !== SCALAR) depth += type === POP ? -1 : 1
    return type === ALIAS || depth > maxDepth
  })
  return { source, events, aliases: needsMeasuring ? measure(source, events, maxDepth) : new Map() }
}

/**
 * The specification wants a closing bracket indented further than its key, but other readers do not. So
 * where that is the fault, each line that starts with one gets a space, unless it is part of a string.
 */
function parseEvents(text: string, maxDepth: number): Pick<YamlEvents, 'source' | 'events'> {
  const parseWithSpacesAt = (offsets: number[]) => {
    const source = [0, ...offsets].map((from, index) => text.slice(from, offsets[index])).join(' ')
    const inText = (at: number): number => at - offsets.filter((offset, index) => offset + index < at).length
    return { source, events: asSyntaxProblem(text, () => yaml().parseEvents(source, { maxDepth }), inText) }
  }
  try {
    return parseWithSpacesAt([])
  } catch (error) {
    if (!(error instanceof SyntaxProblem && error.message === UNDER_INDENTED)) throw error
    const brackets = [...text.matchAll(/^ *[\]}]/gm)].map(({ 0: start, index }) => index + start.length - 1)
    const scalars = parseWithSpacesAt(brackets).events.filter((event) => 'valueStart' in event)
    let next = 0
    return parseWithSpacesAt(
      brackets.filter((offset, index) => {
        const moved = offset + index + 1
        while (next < scalars.length && scalars[next]!.valueEnd <= moved) next++
        return moved < (scalars[next]?.valueStart ?? Infinity)
      }),
    )
  }
}

const LIMITS: readonly [inReason: string, reason: string][] = [
  ['maxDepth', TOO_DEEP],
  ['maxTotalMergeKeys', 'it passes the merge limit of 1,000,000 keys'],
  ['merge sequence size', 'it passes the merge limit of 100 mappings in one list'],
]

export function asSyntaxProblem<Result>(
  source: string,
  read: () => Result,
  offsetOf = (position: number) => position,
): Result {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof yaml().YAMLException)) throw error
    const offset = Math.min(offsetOf(error.mark?.position ?? 0), source.length)
    const limit = LIMITS.find(([inReason]) => error.reason.includes(inReason))?.[1]
    if (limit) throw new SyntaxProblem(limit, { source, offset, isRefusal: true })
    // YAML often notices a fault only on the line after it.
    const lineBefore = source.lastIndexOf('\n', source.lastIndexOf('\n', offset - 1) - 1) + 1
    const suspect = [lineBefore, `${source}\n`.indexOf('\n', offset)] as const
    const reason = error.reason === 'deficient indentation' ? UNDER_INDENTED : visible(error.reason)
    throw new SyntaxProblem(reason, { source, offset, suspect })
  }
}

interface Extent {
  readonly index: number
  readonly isMapping: boolean
  entries: number
  depth: number
  children: number
  open: boolean
}

function measure(source: string, events: Event[], maxDepth: number): Map<number, number> {
  const { ALIAS, DOCUMENT, MAPPING, POP, SCALAR } = yaml().EVENT_ID
  const aliases = new Map<number, number>()
  const anchors = new Map<string, Extent>()
  const stack: Extent[] = []
  let offset = 0
  const refuse = (reason: string, isRefusal = true): never => {
    throw new SyntaxProblem(reason, { source, offset, isRefusal })
  }
  const addToParent = (child: Extent): void => {
    const parent = stack.at(-1)
    if (!parent) return
    // A pair is one entry, and so is `- name: value`.
    const isEntry = parent.isMapping ? parent.children++ % 2 === 0 : !(child.isMapping && child.entries > 0)
    parent.entries += child.entries + (isEntry && stack.length > 1 ? 1 : 0)
    parent.depth = Math.max(parent.depth, child.depth + 1)
    if (parent.entries > MAX_EXPANDED_ENTRIES)
      refuse('it passes the alias expansion limit of 1,000,000 entries')
    if (stack.length - 1 + child.depth > maxDepth) refuse(TOO_DEEP)
  }
  for (const [index, event] of events.entries()) {
    if (event.type === POP) {
      const closed = stack.pop()!
      closed.open = false
      addToParent(closed)
    } else if (event.type === ALIAS) {
      offset = event.anchorStart
      const name = source.slice(event.anchorStart, event.anchorEnd)
      const target = anchors.get(name) ?? refuse(`the alias *${name} has no anchor`, false)
      if (target.open) refuse(`the alias *${name} is inside its own anchor, so ${TOO_DEEP}`)
      aliases.set(index, target.index)
      addToParent(target)
    } else {
      const open = event.type !== SCALAR
      if ('start' in event) offset = event.start
      const extent = {
        index,
        isMapping: event.type === MAPPING,
        entries: 0,
        depth: open ? 1 : 0,
        children: 0,
        open,
      }
      if (event.type !== DOCUMENT && event.anchorStart >= 0) {
        anchors.set(source.slice(event.anchorStart, event.anchorEnd), extent)
      }
      if (open) stack.push(extent)
      else addToParent(extent)
    }
  }
  return aliases
}
