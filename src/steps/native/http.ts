import type { Step } from '../step.js'

export const httpSteps: Step[] = []
