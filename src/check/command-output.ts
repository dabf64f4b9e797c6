import type { CommandRecord, Written } from '../commands/command-record.js'
import { cannotTell, commandMismatch, showOutputLine } from '../report/render-commands.js'
import { InputError } from '../support/errors.js'
import { count } from '../text/show.js'
import { complaintAbout, offsetOf, search, unseenIn, type Sought } from './sought-text.js'
import { ruleOutOtherTexts } from './text-readings.js'

export type Channel = 'output' | 'stdout' | 'stderr'

/** A character outside ASCII, or a way for a regexp to name one. */
const BEYOND_ASCII = { text: /[^\0-\x7f]/, pattern: /[^\0-\x7f]|\\(?:[pP]|x[{89a-fA-F]|[23][0-7]{2})/ }

/** A title or a link's address, or a sequence whose letter may be the first of a word. */
const CODE_WITH_TEXT = new RegExp(String.raw`\x1b(?:[P\]_cM]|\[(?=[A-Za-z]))[^\x07\x1b\n]*`, 'g')

export function expectOutput(
  commands: readonly CommandRecord[],
  channel: Channel,
  sought: Sought,
  isWanted = true,
): void {
  const streams = streamsOf(commands, channel, !isWanted && sought.kind !== 'whole')
  const dropped = streams.reduce((sum, stream) => sum + stream.dropped, 0)
  const inDoubt = (why: string): Error => cannotTell(`the ${channel} ${why}`, commands)
  const found = dropped > 0 && sought.kind === 'whole' ? undefined : findIn(streams, sought)
  if (found !== undefined && isWanted && sought.kind !== 'whole') return
  if (isWanted || sought.kind === 'whole' || found !== undefined) assertApart(commands, channel)
  if (found !== undefined && isWanted) return
  if (found === undefined && dropped > 0) {
    throw inDoubt(
      `was too long to keep, and ${count(dropped, 'byte')} of it went unread. ` +
        'Send it to a file in a script, and check the file.',
    )
  }
  if (found === undefined && !isWanted) {
    assertCaptured(commands, channel)
    if (
      channel === 'output' &&
      sought.kind !== 'whole' &&
      commands.some(({ screen }) => screen && search(sought, screen).offset >= 0)
    )
      throw commandMismatch(
        `${complaintAbout({ label: 'The output', text: '' }, sought, false)}\n\nThe screen shows it.`,
        commands,
      )
    if (!streams.some((stream) => mayHide(stream, sought))) return ruleOutIn(streams, channel, sought)
    throw inDoubt(
      'is not all UTF-8, and the text may be there in another encoding. ' +
        'Have the command write UTF-8, or pipe it through iconv in a script.',
    )
  }
  const complaint = complaintAbout(
    { label: `The ${channel}`, text: joined(streams, sought)[0] ?? '' },
    sought,
    isWanted,
  )
  const evidence = found === undefined || sought.kind === 'whole' ? '' : `\n\nIt does, here:\n\n  | ${found}`
  throw commandMismatch(complaint + evidence, commands)
}

/** All that the commands wrote to a channel, as the checks of text read it. */
export function wholeOutput(commands: readonly CommandRecord[], channel: Channel): string {
  assertApart(commands, channel)
  const streams = streamsOf(commands, channel)
  const problem = streams.some(({ dropped }) => dropped > 0)
    ? 'was too long to keep'
    : streams.some(({ hasStrayBytes }) => hasStrayBytes) && 'is not all UTF-8'
  if (!problem) return streams.flatMap(({ pieces }) => pieces).join('')
  const advice = 'Send it to a file in a script, and check the file.'
  throw cannotTell(`the ${channel} ${problem}. ${advice}`, commands)
}

export function expectNoOutput(commands: readonly CommandRecord[], channel: Channel): void {
  assertCaptured(commands, channel)
  const streams = streamsOf(commands, channel, true)
  if (streams.every(({ pieces, dropped }) => dropped === 0 && pieces[0] === '')) return
  assertApart(commands, channel)
  throw commandMismatch(`The ${channel} should not contain anything.`, commands)
}

function ruleOutIn(streams: readonly Written[], channel: Channel, sought: Sought): void {
  const { wording } = sought
  if (!wording) return
  ruleOutOtherTexts(`The ${channel}`, wording, (pattern) => {
    const line = findIn(streams, pattern)
    return line === undefined ? undefined : `| ${line}`
  })
  const inCodes = streams
    .flatMap((stream) => stream.piecesWith({ terminalCodes: true }))
    .flatMap((piece) => piece.match(CODE_WITH_TEXT) ?? [])
    .find((code) => sought.kind === 'part' && code.includes(sought.text))
  if (inCodes)
    wording.warn(`The ${channel} has the text, but in a terminal sequence: ${showOutputLine(inCodes)}`)
}

/** Whether the commands have printed the text so far. */
export function hasOutput(commands: readonly CommandRecord[], channel: Channel, sought: Sought): boolean {
  return findIn(streamsOf(commands, channel), sought) !== undefined
}

/** A terminal mixes stdout and stderr. With `mayBe`, its output counts for either; without, for neither. */
function streamsOf(commands: readonly CommandRecord[], channel: Channel, mayBe = false): Written[] {
  return commands.flatMap(({ stdout, stderr, screen }) => {
    if (channel === 'output') return [stdout, stderr]
    if (screen !== undefined) return mayBe ? [stdout] : []
    return [channel === 'stdout' ? stdout : stderr]
  })
}

function assertCaptured(commands: readonly CommandRecord[], channel: Channel): void {
  if (
    !commands.some(({ uncaptured }) => uncaptured?.some((name) => channel === 'output' || channel === name))
  )
    return
  throw new InputError(
    `Cannot tell: files.record was given null for the ${channel}. Capture it with stdio: 'pipe'.`,
  )
}

function assertApart(commands: readonly CommandRecord[], channel: Channel): void {
  assertCaptured(commands, channel)
  if (channel === 'output' || commands.every(({ screen }) => screen === undefined)) return
  const problem = `a terminal mixes stdout and stderr. Check "the output", or write: the ${channel} from "command"`
  throw cannotTell(problem, commands)
}

export function expectOutputSize(command: CommandRecord, size: number): void {
  const streams = streamsOf([command], 'output')
  const actual = streams.reduce(
    (sum, it) =>
      sum + it.dropped + Buffer.byteLength(it.piecesWith({ returns: true, terminalCodes: true }).join('')),
    0,
  )
  if (actual !== size)
    throw commandMismatch(`The output has ${count(actual, 'byte')}, expected ${size}.`, [command])
}

/** `lineEnd` goes between a stream that stops in mid-line and the next. */
function joined(streams: readonly Written[], sought: Sought, lineEnd = ''): string[] {
  const pieces: string[] = []
  for (const stream of streams) {
    const [first = '', ...rest] = stream.piecesWith(unseenIn(sought))
    const before = pieces.pop() ?? ''
    const isOpen = before !== '' && first !== '' && !before.endsWith('\n')
    pieces.push(before + (isOpen ? lineEnd : '') + first, ...rest)
  }
  return pieces
}

/** A stream starts a line of its own, even if the one before did not end its last. */
function findIn(streams: readonly Written[], sought: Sought): string | undefined {
  const plain = joined(streams, sought)
  // A search across lines must not match a newline that we added between two streams.
  const mindsLines =
    sought.kind === 'pattern' || (sought.kind !== 'whole' && !sought.text.slice(0, -1).includes('\n'))
  const lined = mindsLines ? joined(streams, sought, '\n') : plain
  const differs = lined.some((piece, index) => piece.length !== plain[index]?.length)
  return (differs ? find(sought, lined) : undefined) ?? find(sought, plain)
}

function mayHide({ hasStrayBytes, otherReading }: Written, sought: Sought): boolean {
  if (hasStrayBytes && BEYOND_ASCII[sought.kind === 'pattern' ? 'pattern' : 'text'].test(sought.text))
    return true
  return otherReading !== undefined && offsetOf(sought, otherReading()) >= 0
}

/** The line on which it is first found. */
function find(sought: Sought, pieces: readonly string[]): string | undefined {
  for (const [index, piece] of pieces.entries()) {
    // Where a gap cuts a line, `^`, `$` and a final newline would match at the cut.
    const start = index > 0 ? piece.indexOf('\n') + 1 || piece.length : 0
    const end = index < pieces.length - 1 ? piece.lastIndexOf('\n') + 1 : piece.length
    const text =
      sought.kind === 'pattern'
        ? piece.slice(start, end)
        : sought.text.endsWith('\n')
          ? piece.slice(0, end)
          : piece
    if (text === '' && pieces.length > 1) continue
    const found = search(sought, text)
    if (found.offset >= 0) return lineAround(found.text, found.offset)
  }
  return undefined
}

function lineAround(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - 80), offset).replace(/^.*\n/s, '')
  return showOutputLine(before + text.slice(offset, offset + 400).replace(/\n.*/s, ''))
}
