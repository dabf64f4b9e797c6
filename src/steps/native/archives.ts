import type { Step } from '../step.js'

export const archiveSteps: Step[] = []
