import type { FallbackEncoding } from './decode.js'

export type Normalize = (text: string) => string

/** How a run reads the text that it checks. */
export interface TextRules {
  readonly normalize?: Normalize
  readonly fallbackEncoding?: FallbackEncoding
}

/** The actual text and the expectation, in one form. */
export type Sides<Expected> = readonly [actual: string, expected: Expected]

/**
 * The forms in which two sides are compared. A match in any of them counts, for a negative check too, so
 * `normalize` cannot hide text. The first is the one that a failure shows.
 */
export function sidesOf<Expected>(
  actual: string,
  expected: Expected,
  normalize: Normalize | undefined,
  normalizeExpected: (normalize: Normalize) => Expected,
): [Sides<Expected>, ...Sides<Expected>[]] {
  if (!normalize) return [[actual, expected]]
  const normal = normalize(actual)
  return [
    [normal, normalizeExpected(normalize)],
    // The expectation may be normalized already, and a second pass could change it again.
    [normal, expected],
    [actual, expected],
  ]
}
