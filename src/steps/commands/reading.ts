import { expectOutput, type Channel } from '../../check/command-output.js'
import { expectStatus } from '../../check/command-status.js'
import { awaitAllOutput, awaitEnd, awaitOutput } from '../../check/running-commands.js'
import type { Sought } from '../../check/sought-text.js'
import type { CommandRecord } from '../../commands/command-record.js'
import type { FinishedCommand } from '../../commands/disorderly-ending.js'
import { Commands } from '../../scenario/commands.js'
import { asCommand } from '../aruba/meanings.js'
import { oneOf, quoted, slot, type Slot } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { match, readSlot, stepFrom, type Step } from '../step.js'
import { asText } from '../values.js'

/** The step waits for a command, and so has that command's time limit. */
export const WAITS = { ownDeadline: true }

/** It stays as written: the values of variables go in later, where they cannot be taken for syntax. */
export const commandLine: Slot<string> = {
  ...slot('`command`', '`.*`', '`{}`', (matched, c) => asCommand(c, matched.slice(1, -1))),
  fill: (value, { scenario }) => scenario.variables.escape(asText(value)),
}
export const commandName = quoted('command', (line, c) => c.expand(asCommand(c, line)))
export const channel = oneOf('output', 'stdout', 'stderr')
export const outcome = oneOf('pass', 'fail')

export const commandsOf = ({ scenario }: StepContext): Commands => scenario.state(Commands)

/** The commands whose output a step reads. */
function sourcesOf(context: StepContext): readonly CommandRecord[] {
  const commands = commandsOf(context)
  return context.onlyCommand === undefined ? commands.all : [commands.named(context.onlyCommand)]
}

/** The same commands, once they have written all that they will. */
export async function completeOutput(context: StepContext): Promise<readonly CommandRecord[]> {
  const sources = sourcesOf(context)
  await awaitAllOutput(sources, context)
  return sources
}

export async function checkOutput(
  context: StepContext,
  stream: Channel,
  sought: Sought,
  isWanted = true,
): Promise<void> {
  const sources = sourcesOf(context)
  if (isWanted && sought.kind !== 'whole') await awaitOutput(sources, stream, sought, context)
  else await awaitAllOutput(sources, context)
  expectOutput(sources, stream, sought, isWanted)
}

/** The last command, once it has ended. */
export async function ended(context: StepContext): Promise<FinishedCommand> {
  const { last } = commandsOf(context)
  await awaitEnd(last, context)
  return last
}

export async function checkOutcome(
  context: StepContext,
  wanted: 'pass' | 'fail',
  sought?: Sought,
  isWanted = true,
): Promise<void> {
  const command = await ended(context)
  expectStatus(command, 0, wanted === 'pass')
  if (sought) expectOutput([command], 'output', sought, isWanted)
}

/** Turns `the output should …` into `the output from "command" should …`. */
export function fromOneCommand(step: Step): Step {
  const wording = step.wording.toSpliced(step.wording.indexOf(channel) + 1, 0, ' from ', commandName)
  return stepFrom({
    ...step,
    wording,
    run(context, input) {
      const [, , name] = match({ wording }, input) ?? []
      context.onlyCommand = readSlot(commandName, name, input, context)
      return step.run(context, { ...input, text: input.text.replace(` from ${name}`, '') })
    },
  })
}
