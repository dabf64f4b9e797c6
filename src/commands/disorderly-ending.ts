import { constants } from 'node:os'
import type { CommandRecord, Written } from './command-record.js'

export interface FinishedCommand extends CommandRecord {
  /** What a shell was given to run, if the command is a shell. */
  readonly shellCode?: string
  /** A step ended it. */
  readonly wasStopped?: boolean
}

const CRASH_SIGNALS = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE'] as const
/** Windows has no signals. There, these statuses stand for the same faults. */
const WINDOWS_CRASHES = new Map([
  [0xc0000005, 'an access violation'],
  [0xc0000006, 'an in-page error'],
  [0xc000001d, 'an illegal instruction'],
  [0xc000008e, 'a division by zero'],
  [0xc0000094, 'a division by zero'],
  [0xc00000fd, 'a stack overflow'],
])
const NOT_RUN_STATUSES = [126, 127]
const SEARCHED_LENGTH = 64 * 1024

// A shell starts a complaint with its name and a line: "sh: 1: " in dash, "bash: line 1: " in bash.
const COMPLAINT = String.raw`^[^:\n]+: (?:-c: )?(?:line )?\d+: `
const CRASH_REPORT = new RegExp(
  String.raw`(?:^|${COMPLAINT} *\d+ )(?:Segmentation fault|Bus error|Illegal instruction|Floating point exception)`,
  'm',
)
const NOT_RUN_REPORT = new RegExp(
  String.raw`(?:${COMPLAINT}|^(?:\S*/)?(?:env|sh|bash): ).*(?:not found|No such file|Permission denied|cannot execute|Is a directory)`,
  'm',
)
/** "script" is what the shell of a doc string calls itself. */
const OWN_COMPLAINT =
  /^script: (?:-c: )?(?:line )?\d+: (?:[^:\n]+: (?:command )?not found$|[Ss]yntax error| *\d+ (?:Segmentation fault|Bus error|Illegal instruction|Floating point exception)).*/m

/** Why a command that did not succeed was not a program that chose to fail, if it was not. */
export function whyDisorderly({
  ending,
  stdout,
  stderr,
  shellCode,
  wasStopped,
}: FinishedCommand): string | undefined {
  if (
    wasStopped &&
    ('signal' in ending || ('status' in ending && ending.status === 128 + constants.signals.SIGTERM))
  )
    return 'a step stopped it'
  if ('signal' in ending)
    return CRASH_SIGNALS.some((name) => name === ending.signal)
      ? `it crashed with ${ending.signal}`
      : undefined
  if (!('status' in ending)) return undefined
  const { status } = ending
  if (WINDOWS_CRASHES.has(status)) return `it crashed with ${WINDOWS_CRASHES.get(status)}`

  // A program may choose these statuses too. They count when a shell gives them unasked, or says why.
  const isFromShell = shellCode !== undefined && !new RegExp(String.raw`exit\W+${status}\b`).test(shellCode)
  const said = [stdout, stderr].flatMap(endsOf).join('\n')
  const signal = CRASH_SIGNALS.find((name) => 128 + constants.signals[name] === status)
  if (signal && (isFromShell || CRASH_REPORT.test(said)))
    return `status ${status} is how a shell reports a crash with ${signal}`
  if (NOT_RUN_STATUSES.includes(status) && (isFromShell || NOT_RUN_REPORT.test(said)))
    return `status ${status} is how a shell reports a program that it could not ${status === 127 ? 'find' : 'run'}`

  // A later line of a script, or the rest of a pipeline, may have given the status.
  const complaint = shellCode === undefined ? undefined : OWN_COMPLAINT.exec(said)?.[0]
  if (!complaint) return undefined
  if (complaint.endsWith('not found')) return 'its shell could not find a program'
  return /yntax error/.test(complaint) ? 'its shell found a syntax error' : 'its shell reported a crash'
}

function endsOf({ pieces }: Written): string[] {
  return pieces.flatMap((piece) =>
    piece.length > 2 * SEARCHED_LENGTH
      ? [piece.slice(0, SEARCHED_LENGTH), piece.slice(-SEARCHED_LENGTH)]
      : piece,
  )
}
