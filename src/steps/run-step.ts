import { InputError } from '../support/errors.js'
import { visible } from '../text/show.js'
import type { StepContext } from './step-context.js'
import type { Block, Role, Step } from './step.js'

/** One use of a step in a feature file. */
export interface StepCall {
  readonly text: string
  readonly block: Block
  /** It stands under `Then`, or continues a step that does. */
  readonly isOutcome: boolean
  /** No step of the scenario follows it. */
  readonly isLast: boolean
}

export function runStep(step: Step, call: StepCall, context: StepContext, all: readonly Step[]): unknown {
  if (step.role === 'statement' && call.isOutcome) throw notACheck(step, call.text, all)
  if (step.readsAsCheck && call.isOutcome && call.isLast) {
    context.warn(
      `The scenario ends with a step that sets files up and checks nothing: Then ${visible(call.text)}\n` +
        'To check, use a step with "should", such as: Then the file "x" should contain "text"',
    )
  }
  return runInRole(step.role, context, () => step.run(context, call.text, call.block))
}

export function runInRole<Value>(
  role: Role,
  context: StepContext,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  return role === 'check' ? runCheck(context, work) : context.scenario.duringStep(work)
}

/** Strays are looked for first, since a check may update golden files, and last, since it may take a while. */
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
function notACheck(step: Step, text: string, all: readonly Step[]): InputError {
  const reworded = step.asCheck?.(text) ?? text.replace(/^there (?:is|are) /, 'there should be ')
  const exists = all.some(({ role, pattern }) => role === 'check' && pattern.test(reworded))
  const offer = exists ? `To check, write:\n\n  Then ${reworded}\n\n` : 'To check, use a step with "should". '
  return new InputError(
    `This step sets files up and checks nothing, so under "Then" it could never fail. Nothing was changed.\n` +
      `${offer}To set up, write it with "Given".`,
  )
}
