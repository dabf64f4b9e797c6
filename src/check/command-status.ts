import { commandMismatch, type CommandRecord } from './command-record.js'

export function expectInTime(command: CommandRecord): void {
  if (!('overran' in command.ending)) return
  throw commandMismatch(
    'The command did not finish in time. If it needs longer, write: I run `…` for up to 60 seconds',
    [command],
  )
}

/** A command that a signal killed has no status, so it is not any given one. */
export function expectStatus(command: CommandRecord, status: number, isWanted = true): void {
  const { ending } = command
  if (('status' in ending && ending.status === status) === isWanted) return
  throw commandMismatch(`The exit status should ${isWanted ? '' : 'not '}be ${status}.`, [command])
}
