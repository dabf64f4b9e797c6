import { coreSteps } from './native/core.js'
import type { Step } from './step.js'

export const VOCABULARIES = {
  native: [...coreSteps],
} satisfies Record<string, readonly Step[]>

export type VocabularyName = keyof typeof VOCABULARIES

/** The steps of these vocabularies, less those that match one of the sample texts in `omit`. */
export function stepsOf(names: readonly VocabularyName[], omit: readonly string[] = []): Step[] {
  const isKept = ({ pattern }: Step): boolean => !omit.some((sample) => pattern.test(sample))
  return [...new Set(names)].flatMap((name) => VOCABULARIES[name]).filter(isKept)
}
