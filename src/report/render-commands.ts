import type { CommandRecord, Ending } from '../commands/command-record.js'
import { InputError } from '../support/errors.js'
import { count, indent, shorten, visible } from '../text/show.js'
import { Mismatch } from './mismatch.js'

/** How much to show at each end of a stream. */
interface Extent {
  readonly lines: number
  readonly width: number
}

const IN_MESSAGE: Extent = { lines: 15, width: 240 }
const IN_ATTACHMENT: Extent = { lines: 200, width: 1000 }
const MOST_COMMANDS = 5
const END_LENGTH = 16 * 1024

/** The problem, then each command with its ending and its output. Long output goes on in an attachment. */
export function commandMismatch(problem: string, commands: readonly CommandRecord[]): Mismatch {
  const hidden = commands.length - MOST_COMMANDS
  const render = (extent: Extent): string =>
    [
      ...(hidden > 0 ? [`(${count(hidden, 'earlier command')} not shown)`] : []),
      ...commands.slice(-MOST_COMMANDS).map((command) => renderCommand(command, extent)),
    ].join('\n\n')
  const [brief, text] = [render(IN_MESSAGE), render(IN_ATTACHMENT)]
  return new Mismatch(`${problem}\n\n${brief}`, brief === text ? undefined : { fileName: 'output.txt', text })
}

/** As `commandMismatch`, where the commands leave a check without evidence either way. `within` does not retry it. */
export function cannotTell(why: string, commands: readonly CommandRecord[]): InputError {
  return new InputError(commandMismatch(`Cannot tell: ${why}`, commands).message)
}

/** A line of output, safe for a terminal. */
export function showOutputLine(line: string, width = IN_MESSAGE.width): string {
  return shorten(line, width).split('\t').map(visible).join('\t')
}

function renderCommand(command: CommandRecord, extent: Extent): string {
  const { stdout, stderr, screen } = command
  const parts =
    screen === undefined
      ? { stdout: stdout.pieces, stderr: stderr.pieces }
      : screen === stdout.pieces[0]?.trimEnd()
        ? { output: stdout.pieces }
        : { output: stdout.pieces, screen: [screen] }
  const streams = Object.entries<readonly string[] | undefined>(parts).map(([name, pieces = []]) =>
    pieces.every((piece) => piece === '')
      ? `${name}: (empty)`
      : `${name}:\n${indent(renderStream(pieces, extent), 2)}`,
  )
  const details = [...streams, ...(command.note ? [command.note] : [])]
  return `${command.title} ${renderEnding(command.ending)}.\n${indent(details.join('\n'), 2)}`
}

export function renderEnding(ending: Ending): string {
  if ('status' in ending) return `exited with status ${ending.status}`
  if ('signal' in ending) return `was killed by ${ending.signal}`
  if ('state' in ending)
    return ending.state === 'running' ? 'is still running' : 'was recorded without a status'
  return `was stopped after ${count(ending.overran, 'second')}, with everything it started`
}

function renderStream(pieces: readonly string[], { lines: most, width }: Extent): string {
  const [first = '', last = first] = pieces
  const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n')
  const show = (lines: string[]): string[] => lines.map((line) => `| ${showOutputLine(line, width)}`)
  const isShort = pieces.length === 1 && first.length <= 2 * END_LENGTH
  const start = linesOf(isShort ? first : first.slice(0, END_LENGTH))
  if (isShort && start.length <= 2 * most) return show(start).join('\n')
  const end = (isShort ? start : linesOf(last.slice(-END_LENGTH))).slice(-most)
  // Of a very long last line, show the end, which was printed most recently.
  if (!isShort && end[0] && end[0].length > width) end[0] = `…${end[0].slice(1 - width).toWellFormed()}`
  const gap = isShort ? `… ${count(start.length - 2 * most, 'more line')}` : '… much more'
  return [...show(start.slice(0, most)), gap, ...show(end)].join('\n')
}
