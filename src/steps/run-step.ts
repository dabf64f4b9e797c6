import { Commands } from '../scenario/commands.js'
import { InputError } from '../support/errors.js'
import { visible } from '../text/show.js'
import { checkAfterCommands } from './check-after-commands.js'
import type { StepContext } from './step-context.js'
import { match, type Role, type Step, type StepInput } from './step.js'
import { shownText } from './values.js'

/** One use of a step. A call from code stands where the host's own step does. */
export interface StepCall extends StepInput {
  /** It stands under `Then`, or continues a step that does. */
  readonly isOutcome: boolean
  /** No step of the scenario follows it. */
  readonly isLast: boolean
}

export function runStep(step: Step, call: StepCall, context: StepContext, all: readonly Step[]): unknown {
  if (step.role === 'statement' && call.isOutcome) throw notACheck(step, call, all)
  if (step.readsAsCheck && call.isOutcome && call.isLast) {
    context.warn(
      `The scenario ends with a step that sets files up and checks nothing: Then ${visible(shownText(call))}\n` +
        'To check, use a step with "should", such as: Then the file "x" should contain "text"',
    )
  }
  if (step.role !== 'check') return runInRole(step.role, context, () => step.run(context, call))
  const commands = context.scenario.state(Commands)
  return runCheck(context, () =>
    commands.started.length === 0
      ? step.run(context, call)
      : checkAfterCommands(commands, step, call, context),
  )
}

export function runInRole<Value>(
  role: Role,
  context: StepContext,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  return role === 'check' ? runCheck(context, work) : context.scenario.duringStep(work)
}

/** Writes that went past the scenario's filesystem void a check that passed, and explain one that failed. */
export async function runCheck<Value>(
  { scenario, targets }: StepContext,
  check: () => Value | Promise<Value>,
): Promise<Value> {
  // An update must not save what the check sees in that case.
  if (process.env.CUCUMBER_FS_UPDATE) await scenario.assertNoStrays()
  let hasPassed = false
  try {
    const value = await check()
    hasPassed = true
    return value
  } finally {
    if (!hasPassed || scenario.mayHaveStrays) await scenario.assertNoStrays()
    scenario.noticeChangesOnDisk(targets)
  }
}

/** Cucumber ignores keywords, so `Then there is no file "x"` would remove the file and pass. */
function notACheck(step: Step, call: StepCall, all: readonly Step[]): InputError {
  const { text } = call
  const reworded = step.asCheck?.(text) ?? text.replace(/^there (?:is|are) /, 'there should be ')
  const check = { ...call, text: reworded }
  const exists = all.some((other) => other.role === 'check' && match(other, check))
  const offer = exists
    ? `To check, write:\n\n  Then ${shownText(check)}\n\n`
    : 'To check, use a step with "should". '
  return new InputError(
    `This step sets files up and checks nothing, so under "Then" it could never fail. Nothing was changed.\n` +
      `${offer}To set up, write it with "Given".`,
  )
}
