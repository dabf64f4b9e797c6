import { notationOf, type Step } from '../step.js'
import { changeSteps } from './changes.js'
import { checkSteps } from './checks.js'

/** `a file named "x" with:` reads like a check, and `I write to "x" with:` does not. */
function marked(step: Step): Step {
  return step.role === 'action' && !notationOf(step).startsWith('I ') ? { ...step, readsAsCheck: true } : step
}

/** The file wording of cucumber/aruba. */
export const arubaSteps: Step[] = [...changeSteps.map(marked), ...checkSteps]
