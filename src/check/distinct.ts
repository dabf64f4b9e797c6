import { storageOfTarget } from '../fs/real-paths.js'
import { InputError } from '../support/errors.js'
import type { Target } from './target.js'

/** A comparison of a path with itself, by whatever name, could never fail. */
export async function assertDistinct(a: Target, b: Target): Promise<void> {
  const [first, second] = [await storageOfTarget(a), await storageOfTarget(b)]
  if (first.fs === second.fs && first.path.equals(second.path)) {
    throw new InputError(
      `${a.label} and ${b.label} are the same path, and comparing it with itself proves nothing.`,
    )
  }
}
