import { arubaSteps } from './aruba/aruba.js'
import { arubaPresetSteps } from './aruba/preset.js'
import { commandSteps } from './commands/commands.js'
import { interactiveSteps } from './commands/interactive.js'
import { faultSteps } from './faults/faults.js'
import { archiveSteps } from './native/archives.js'
import { checkSteps } from './native/checks.js'
import { coreSteps } from './native/core.js'
import { httpSteps } from './native/http.js'
import { setUpSteps } from './native/set-up.js'
import { snapshotSteps } from './snapshots/snapshots.js'
import type { Step } from './step.js'
import { withinSteps } from './within.js'

export const VOCABULARIES = {
  native: [...coreSteps, ...setUpSteps, ...checkSteps, ...archiveSteps, ...httpSteps],
  aruba: arubaSteps,
  commands: commandSteps,
  interactive: interactiveSteps,
  snapshots: snapshotSteps,
  faults: faultSteps,
} satisfies Record<string, readonly Step[]>

export type VocabularyName = keyof typeof VOCABULARIES

/** The vocabularies, and the steps that come only with a preset. */
export const STEP_SETS = { ...VOCABULARIES, 'aruba-preset': arubaPresetSteps }

export type StepSetName = keyof typeof STEP_SETS

let all: Step[] | undefined

/** What `files.step` can run, whether or not it is registered. */
export function allSteps(): Step[] {
  return (all ??= stepsOf(Object.keys(STEP_SETS) as StepSetName[]))
}

/** The steps of these sets, less those that match one of the sample texts in `omit`. */
export function stepsOf(names: readonly StepSetName[], omit: readonly string[] = []): Step[] {
  const isKept = ({ pattern }: Step): boolean => !omit.some((sample) => pattern.test(sample))
  const needed = names.flatMap((name): StepSetName[] =>
    name === 'interactive' ? ['commands', name] : [name],
  )
  const steps = [...new Set(needed)].flatMap((name) => STEP_SETS[name]).filter(isKept)
  if (!names.includes('native')) return steps
  return [...steps, ...withinSteps(steps.filter(({ role }) => role === 'check')).filter(isKept)]
}
