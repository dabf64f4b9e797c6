import { arubaSteps } from './aruba/aruba.js'
import { commandSteps } from './commands/commands.js'
import { archiveSteps } from './native/archives.js'
import { checkSteps } from './native/checks.js'
import { coreSteps } from './native/core.js'
import { httpSteps } from './native/http.js'
import { setUpSteps } from './native/set-up.js'
import type { Step } from './step.js'
import { withinSteps } from './within.js'

export const VOCABULARIES = {
  native: [...coreSteps, ...setUpSteps, ...checkSteps, ...archiveSteps, ...httpSteps],
  aruba: arubaSteps,
  commands: commandSteps,
} satisfies Record<string, readonly Step[]>

export type VocabularyName = keyof typeof VOCABULARIES

let all: Step[] | undefined

/** What `files.step` can run, whether or not it is registered. */
export function allSteps(): Step[] {
  return (all ??= stepsOf(Object.keys(VOCABULARIES) as VocabularyName[]))
}

/** The steps of these vocabularies, less those that match one of the sample texts in `omit`. */
export function stepsOf(names: readonly VocabularyName[], omit: readonly string[] = []): Step[] {
  const isKept = ({ pattern }: Step): boolean => !omit.some((sample) => pattern.test(sample))
  const steps = [...new Set(names)].flatMap((name) => VOCABULARIES[name]).filter(isKept)
  if (!names.includes('native')) return steps
  return [...steps, ...withinSteps(steps.filter(({ role }) => role === 'check')).filter(isKept)]
}
