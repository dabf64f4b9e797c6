import type { CommandRecord } from '../commands/command-record.js'
import { whyDisorderly, type FinishedCommand } from '../commands/disorderly-ending.js'
import { cannotTell, commandMismatch } from '../report/render-commands.js'

/** `advice` says how to give it more time. */
export function expectInTime(command: CommandRecord, advice: string): void {
  if (!('overran' in command.ending)) return
  throw commandMismatch(`The command did not finish in time. If it needs longer, ${advice}`, [command])
}

/** A command that a signal killed has no status, so it passes `should not be` and fails `should be`. */
export function expectStatus(command: FinishedCommand, status: number, isWanted = true): void {
  const { ending } = command
  if ('state' in ending) throw cannotTell('the exit status is not known.', [command])
  if (('status' in ending && ending.status === status) !== isWanted)
    throw commandMismatch(`The exit status should ${isWanted ? '' : 'not '}be ${status}.`, [command])
  if (status === 0 && !isWanted) expectOrderly(command)
}

export function expectKilledBy(command: CommandRecord, signal: string): void {
  if ('signal' in command.ending && command.ending.signal === signal) return
  throw commandMismatch(`The command should be killed by ${signal}.`, [command])
}

function expectOrderly(command: FinishedCommand): void {
  const reason = whyDisorderly(command)
  if (!reason) return
  const { ending } = command
  const advice =
    'status' in ending
      ? `write: the exit status should be ${ending.status}`
      : 'signal' in ending && command.wasStopped
        ? `write: the command should be killed by "${ending.signal.slice(3)}"`
        : 'run it in a script that ends with "exit $?", and check for that exit status.'
  throw commandMismatch(
    `The command should fail in an orderly way, but ${reason}.\nIf that is meant, ${advice}`,
    [command],
  )
}
