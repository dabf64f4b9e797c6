import type { CommandRecord } from '../commands/command-record.js'
import { Command } from '../commands/command.js'
import { until } from '../commands/waiting.js'
import { commandMismatch } from '../report/render-commands.js'
import { count } from '../text/show.js'
import { hasOutput, type Channel } from './command-output.js'
import type { Sought } from './sought-text.js'

/** How long a command is watched before it counts as running. Most that die of a key or a signal do so sooner. */
const SIGN_OF_LIFE_MS = 300

const LINE_END_MS = 1000
/** Short of Cucumber's 5 seconds, which apply to a check of files. */
const BUSY_MS = 3000

/** How a check treats commands that are still running. */
export interface Patience {
  /** The check is being retried, and so must not wait by itself. */
  readonly isRetried: boolean
  warn(text: string): void
}

const isRunning = (command: CommandRecord): command is Command =>
  command instanceof Command && command.isRunning

/** For a check of the status. */
export async function awaitEnd(command: CommandRecord, patience: Patience, why = ''): Promise<void> {
  if (!isRunning(command) || (await command.ends(patience.isRetried ? 0 : undefined))) return
  await command.catchUp()
  const late = patience.isRetried
    ? 'has not ended.'
    : `did not end within ${count(command.seconds, 'second')}.`
  throw commandMismatch(
    `The command ${late} ${why}Answer it, close its stdin or stop it first. If it needs longer, raise the option commandTimeout.`,
    [command],
  )
}

export async function expectRunning(command: Command): Promise<void> {
  if (!(await command.outlasts(SIGN_OF_LIFE_MS)))
    throw commandMismatch('The command should be running.', [command])
}

/** For a check that needs all of the output. A command in the background is read as far as it has come. */
export async function awaitAllOutput(commands: readonly CommandRecord[], patience: Patience): Promise<void> {
  for (const command of commands.filter(isRunning)) {
    if (command.mode !== 'background') {
      await awaitEnd(command, patience, 'This check needs all of its output. ')
      continue
    }
    if (!patience.isRetried) await command.outlasts(SIGN_OF_LIFE_MS)
    await command.catchUp()
    if (command.isRunning && !patience.isRetried && command.stdout.isEmpty && command.stderr.isEmpty) {
      patience.warn(
        `${command.title} is running in the background and has printed nothing yet, so this check proves little. ` +
          'Wait for its output, or stop it, first.',
      )
    }
  }
}

/** For a check that some text is there. It returns when it is, or when no more of it can be expected. */
export async function awaitOutput(
  commands: readonly CommandRecord[],
  channel: Channel,
  sought: Sought,
  { isRetried }: Patience,
): Promise<void> {
  const running = commands.filter(isRunning)
  const awaited = running.filter(({ mode }) => mode !== 'background')
  await until(isRetried ? 0 : Math.max(0, ...awaited.map(({ seconds }) => seconds * 1000)), async () => {
    for (const command of running) await command.catchUp()
    return !awaited.some(isRunning) || hasOutput(commands, channel, sought)
  })
  // The end of the output so far may not be the end of its line.
  if (sought.kind === 'pattern' && /\$|\\[zb]/.test(sought.regexp.pattern()) && !isRetried)
    await until(LINE_END_MS, () => !awaited.some((command) => isRunning(command) && isInMidLine(command)))
  for (const command of awaited) command.isBusy = false
}

function isInMidLine({ stdout, stderr }: CommandRecord): boolean {
  return [stdout, stderr].some(({ pieces }) => /[^\n]/.test(pieces.at(-1)!.slice(-1)))
}

/** Waits briefly for an interactive command that may still be writing files. Returns it if it has not ended. */
export async function stillBusy(commands: readonly CommandRecord[]): Promise<Command | undefined> {
  const command = commands.filter(isRunning).find(({ mode, isBusy }) => isBusy && mode !== 'background')
  return command && !(await command.ends(Math.min(BUSY_MS, command.seconds * 1000))) ? command : undefined
}
