import type { Step } from '../step.js'

export const commandSteps: Step[] = []
