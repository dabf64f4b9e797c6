import { Commands } from '../scenario/commands.js'
import { InputError } from '../support/errors.js'
import { visible } from '../text/show.js'
import { QUOTED } from './slots.js'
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
  return runInRole(step.role, context, async () => {
    await step.run(context, call)
    if (step.role === 'check' && context.namesHome) assertOwnHome(call, context)
  })
}

/** What a command did in the user's own home, no step can see, so its absence from `~` proves nothing. */
function assertOwnHome({ text }: StepCall, { scenario }: StepContext): void {
  const isNegative = /\b(?:not?|only|unchanged|empty|nothing)\b/.test(
    text.replace(new RegExp(QUOTED, 'g'), ''),
  )
  if (!isNegative || !scenario.state(Commands).hadRealHome) return
  throw new InputError(
    'Cannot tell: a command had your real home directory, and "~" in a step is not that directory. ' +
      "Set the option home: 'temporary', so that both mean the same empty directory.",
  )
}

export function runInRole<Value>(
  role: Role,
  context: StepContext,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  return role === 'check' ? runCheck(context, work) : context.scenario.duringStep(work)
}

/**
 * Writes that went past the scenario's filesystem are looked for twice: before the check, which may update golden
 * files, and after it, since more may be made while it runs.
 */
export async function runCheck<Value>(
  { scenario, targets }: StepContext,
  check: () => Value | Promise<Value>,
): Promise<Value> {
  await scenario.assertNoStrays()
  try {
    return await check()
  } finally {
    await scenario.assertNoStrays()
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
