import type { Step } from '../step.js'

export const arubaSteps: Step[] = []
