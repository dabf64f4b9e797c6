import type { Step } from '../step.js'
import { changeSteps } from './changes.js'
import { checkSteps } from './checks.js'

/** The file wording of cucumber/aruba. */
export const arubaSteps: Step[] = [...changeSteps, ...checkSteps]
