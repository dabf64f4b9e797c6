import { compareBytes } from '../check/compare-directories.js'
import type { Format } from './expectation.js'

/** A plain copy, for `should equal`. */
export const GOLDEN: Format = {
  compareFiles: compareBytes,
  storedAt: (entry) => entry,
  textFor: () => Promise.resolve(undefined),
  linkFor: (target) => target,
  tempPathAdvice:
    'Use "should match snapshot" from the vocabulary "snapshots", which saves it as a variable.',
}
