import { firstDifference } from '../fs/chunks.js'
import type { Ignore } from '../text/glob.js'
import { compareDirectories } from './compare-directories.js'
import { contentMismatch } from './content.js'
import { assertDistinct } from './distinct.js'
import { expectKind, type Kind } from './presence.js'
import { byPath, failureOf } from './render-differences.js'
import type { Target } from './target.js'

export async function expectEqual(
  actual: Target,
  expected: Target,
  kind: Kind,
  { ignore }: { readonly ignore?: Ignore } = {},
): Promise<void> {
  await expectKind(actual, kind)
  await expectKind(expected, kind)
  await assertDistinct(actual, expected)
  const heading = `${actual.label} differs from ${expected.label}`
  if (kind === 'file') {
    if ((await firstDifference(actual, expected)) !== undefined)
      throw await contentMismatch(heading, { actual, expected })
    return
  }
  const differences = await compareDirectories(actual, expected, ignore)
  if (differences.length > 0) throw await failureOf(heading, differences.toSorted(byPath))
}
