import { byPath, failureOf } from '../report/render-differences.js'
import { InputError } from '../support/errors.js'
import type { Ignore } from '../text/glob.js'
import { compareBytes, compareDirectories, type Comparison } from './compare-directories.js'
import { contentMismatch } from './content.js'
import { assertDistinct } from './distinct.js'
import { isIgnored } from './leftovers.js'
import { expectKind, type Kind } from './presence.js'
import type { Target } from './target.js'

/** Git keeps no empty directory, so one that holds only these stands for an empty one. */
const GIT_PLACEHOLDERS = new Set(['.gitkeep', '.keep', '.gitignore'])

export async function expectEqual(
  actual: Target,
  expected: Target,
  kind: Kind,
  { ignore, files = compareBytes }: Partial<Comparison> = {},
): Promise<void> {
  await expectKind(actual, kind)
  await expectKind(expected, kind)
  await assertDistinct(actual, expected)
  const heading = `${actual.label} differs from ${expected.label}`
  if (kind === 'file') {
    const difference = await files(actual, expected)
    if (difference) throw await contentMismatch(heading, difference)
    return
  }
  const differences = await compareDirectories(actual, expected, { ignore, files })
  if (differences.length > 0) throw await failureOf(heading, differences.toSorted(byPath))
  if (ignore) await assertSomethingCompared(expected, ignore)
}

async function assertSomethingCompared(expected: Target, ignore: Ignore): Promise<void> {
  const entries = await expected.fs.list(expected.path)
  if (entries.every(({ name }) => GIT_PLACEHOLDERS.has(name))) return
  for (const entry of entries) if (!(await isIgnored(expected, entry, '', ignore))) return
  throw new InputError(
    `The list ignores everything in ${expected.label}, so it left nothing to compare. ` +
      'Ignore less or, to expect only ignored files, compare with an empty directory.',
  )
}
