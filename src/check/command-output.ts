import { InputError } from '../support/errors.js'
import { count } from '../text/show.js'
import { commandMismatch, showOutputLine, type CommandRecord, type Written } from './command-record.js'
import { complaintAbout, offsetOf, type Sought } from './sought-text.js'

type Channel = 'output' | 'stdout' | 'stderr'

export function expectOutput(
  commands: readonly CommandRecord[],
  channel: Channel,
  sought: Sought,
  isWanted = true,
): void {
  const { pieces, dropped } = joined(commands, channel)
  const found = dropped > 0 && sought.kind === 'whole' ? undefined : find(sought, pieces)
  if (found !== undefined && isWanted) return
  if (found === undefined && dropped > 0) {
    const problem =
      `Cannot tell: the ${channel} was too long to keep, and ${count(dropped, 'byte')} of it went unread. ` +
      'Send it to a file in a script, and check the file.'
    throw new InputError(commandMismatch(problem, commands).message)
  }
  if (found === undefined && !isWanted) return
  const complaint = complaintAbout({ label: `The ${channel}`, text: pieces[0] ?? '' }, sought, isWanted)
  const evidence = found === undefined || sought.kind === 'whole' ? '' : `\n\nIt does, here:\n\n  | ${found}`
  throw commandMismatch(complaint + evidence, commands)
}

export function expectNoOutput(commands: readonly CommandRecord[], channel: Channel): void {
  const { pieces, dropped } = joined(commands, channel)
  if (dropped === 0 && pieces[0] === '') return
  throw commandMismatch(`The ${channel} should not contain anything.`, commands)
}

function joined(commands: readonly CommandRecord[], channel: Channel): Written {
  const streams = commands.flatMap((command) =>
    channel === 'output' ? [command.stdout, command.stderr] : [command[channel]],
  )
  const pieces: string[] = []
  for (const stream of streams) {
    const [first = '', ...rest] = stream.pieces
    pieces.push((pieces.pop() ?? '') + first, ...rest)
  }
  return { pieces, dropped: streams.reduce((sum, { dropped }) => sum + dropped, 0) }
}

/** The line on which it is first found. */
function find(sought: Sought, pieces: readonly string[]): string | undefined {
  for (const [index, piece] of pieces.entries()) {
    // Where a gap cuts a line, `^` and `$` would match at the cut.
    const start = index > 0 ? piece.indexOf('\n') + 1 || piece.length : 0
    const end = index < pieces.length - 1 ? piece.lastIndexOf('\n') + 1 : piece.length
    const text = sought.kind === 'pattern' ? piece.slice(start, end) : piece
    const offset = text === '' && pieces.length > 1 ? -1 : offsetOf(sought, text)
    if (offset >= 0) return lineAround(text, offset)
  }
  return undefined
}

function lineAround(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - 80), offset).replace(/^.*\n/s, '')
  return showOutputLine(before + text.slice(offset, offset + 400).replace(/\n.*/s, ''))
}
