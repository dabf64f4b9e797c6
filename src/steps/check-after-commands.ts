import { stillBusy } from '../check/running-commands.js'
import { Command } from '../commands/command.js'
import type { FinishedCommand } from '../commands/disorderly-ending.js'
import { cannotTell } from '../report/render-commands.js'
import type { Commands } from '../scenario/commands.js'
import { InputError } from '../support/errors.js'
import { QUOTED } from './slots.js'
import type { StepContext } from './step-context.js'
import type { Step, StepInput } from './step.js'

const STILL_BUSY =
  'a command is still running, and may yet write files. Wait for its next output or its end first.'
const UNAWAITED =
  'is running in the background, and no step has waited for it, so this check proves little. ' +
  'First wait for its output, for a file with "within", or for its end.'
const REAL_HOME =
  'Cannot tell: a command had your real home directory, and "~" in a step is not that directory. ' +
  "Set the option home: 'temporary', so that both mean the same empty directory."
const QUOTED_TEXTS = new RegExp(QUOTED, 'g')

const notesGiven = new WeakSet<FinishedCommand>()

/** Runs a check. It refuses a verdict that the scenario's commands make worthless, and warns of a doubtful one. */
export async function checkAfterCommands(
  { started, hadRealHome }: Commands,
  step: Step,
  input: StepInput,
  context: StepContext,
): Promise<void> {
  const waitsByItself = step.ownDeadline || context.isRetried
  const busy = waitsByItself ? undefined : await stillBusy(started)
  const isNegative = passesIfNothingHappened(input)
  if (busy && isNegative) throw cannotTell(STILL_BUSY, [busy])
  await step.run(context, input)
  if (isNegative && context.namesHome && hadRealHome) throw new InputError(REAL_HOME)
  for (const command of started.filter(isUnawaited)) {
    if (context.hasFailedATry || (waitsByItself && !isNegative)) command.isBusy = false
    // Only a warning, because the scenario may mean "not yet".
    else if (isNegative && context.targets.length > 0) context.warn(`${command.title} ${UNAWAITED}`)
  }
  for (const command of started.filter((it) => it.note && !notesGiven.has(it))) {
    notesGiven.add(command)
    context.warn(`${command.title}: ${command.note}`)
  }
}

function passesIfNothingHappened({ text }: StepInput): boolean {
  return /\b(?:not?|only|empty|0 files?)\b/.test(text.replace(QUOTED_TEXTS, ''))
}

function isUnawaited(command: FinishedCommand): command is Command {
  return command instanceof Command && command.mode === 'background' && command.isRunning && command.isBusy
}
