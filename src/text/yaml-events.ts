import type { Event } from 'js-yaml'
import { lazy } from '../support/lazy.js'
import { MAX_NESTING, SyntaxProblem, TOO_DEEP } from './syntax-problem.js'
import { lineAtOffset } from './template.js'

export const yaml = lazy<typeof import('js-yaml')>('js-yaml')

const MAX_EXPANDED_ENTRIES = 1_000_000

export interface YamlEvents {
  readonly events: Event[]
  /** From the index of each alias to the index of the node that it repeats. */
  readonly aliases: ReadonlyMap<number, number>
}

/** Parses YAML, and refuses what would be too deep or too large once its aliases are expanded. */
export function readYamlEvents(source: string, maxDepth = MAX_NESTING): YamlEvents {
  const events = asSyntaxProblem(() => yaml().parseEvents(source, { maxDepth: maxDepth + 2 }))
  const { ALIAS, POP, SCALAR } = yaml().EVENT_ID
  let depth = -1
  const needsMeasuring = events.some(({ type }) => {
    if (type !== SCALAR) depth += type === POP ? -1 : 1
    return type === ALIAS || depth > maxDepth
  })
  return { events, aliases: needsMeasuring ? measure(source, events, maxDepth) : new Map() }
}

export function asSyntaxProblem<Result>(read: () => Result): Result {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof yaml().YAMLException)) throw error
    throw new SyntaxProblem(
      error.reason.includes('maxDepth') ? TOO_DEEP : error.reason,
      (error.mark?.line ?? 0) + 1,
    )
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
  const refuse = (reason: string): never => {
    throw new SyntaxProblem(reason, lineAtOffset(source, offset))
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
      const target = anchors.get(name) ?? refuse(`the alias *${name} has no anchor`)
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
