import { InputError } from '../support/errors.js'
import type { StepContext } from './step-context.js'
import type { Block, Step } from './step.js'

/** One use of a step in a feature file. */
interface StepCall {
  readonly text: string
  readonly block: Block
  /** It stands under `Then`, or continues a step that does. */
  readonly isOutcome: boolean
}

export function runStep(step: Step, call: StepCall, context: StepContext, all: readonly Step[]): unknown {
  if (step.role === 'statement' && call.isOutcome) throw notACheck(step, call.text, all)
  const run = (): unknown => step.run(context, call.text, call.block)
  return step.role === 'check' ? run() : context.scenario.duringStep(run)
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
