import { nameIfDeceptive } from './look-alikes.js'
import { visible } from './show.js'
import { lineAtOffset } from './template.js'

export const MAX_NESTING = 256
export const TOO_DEEP = `it passes the nesting limit of ${MAX_NESTING} levels`

const SHOWN_ON_EACH_SIDE = 60

interface Fault {
  readonly source: string
  readonly offset: number
  /** The range in which an invisible or look-alike character may be the cause. */
  readonly suspect?: readonly [start: number, end: number]
  /** The format allows the text, but we do not take it. */
  readonly isRefusal?: boolean
}

/** Why a text cannot be read as YAML or JSON. Whoever catches it knows whose text it is. */
export class SyntaxProblem extends Error {
  readonly line: number
  readonly column: number
  readonly isRefusal: boolean
  readonly #fault: Fault

  constructor(reason: string, fault: Fault) {
    super(reason)
    this.#fault = fault
    this.line = lineAtOffset(fault.source, fault.offset)
    this.column = columnAt(fault.source, fault.offset)
    this.isRefusal = fault.isRefusal ?? false
  }

  /** The line with a mark under the fault, and the name of a character that the eye would miss. */
  illustrate(): string {
    const { source, offset } = this.#fault
    const lineStart = offset - this.column + 1
    const from = Math.max(lineStart, offset - SHOWN_ON_EACH_SIDE)
    const before = (from > lineStart ? '…' : '') + visible(source.slice(from, offset))
    const [rest = ''] = source.slice(offset, offset + SHOWN_ON_EACH_SIDE + 1).split('\n', 1)
    const after = visible(rest.slice(0, SHOWN_ON_EACH_SIDE)) + (rest.length > SHOWN_ON_EACH_SIDE ? '…' : '')
    const lead = `  ${this.line} | ${before}`
    const picture = `${lead}${after}\n${' '.repeat(lead.length)}^`
    const culprit = this.#deceptiveCharacter()
    return culprit ? `${picture}\n\n${culprit}` : picture
  }

  #deceptiveCharacter(): string | undefined {
    const { source, offset, suspect: [start, end] = [0, 0] } = this.#fault
    const lineStart = Math.max(start, offset - this.column + 1)
    // The likeliest place comes first: the fault itself, then its line, then what is before that.
    for (const from of [offset, lineStart, start]) {
      for (const { 0: character, index } of source.slice(from, end).matchAll(/[^ -~\n]/gu)) {
        const name = nameIfDeceptive(character)
        if (!name) continue
        const at = from + index
        return `Line ${lineAtOffset(source, at)}, column ${columnAt(source, at)} holds ${name}.`
      }
    }
    return undefined
  }
}

function columnAt(source: string, offset: number): number {
  return offset - source.slice(0, offset).lastIndexOf('\n')
}
