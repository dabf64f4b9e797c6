import { expectEqual } from '../../check/equal.js'
import type { Kind } from '../../check/presence.js'
import { Target } from '../../check/target.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { Mismatch } from '../../report/mismatch.js'
import { updateExpected } from '../../snapshots/update-expected.js'
import { InputError } from '../../support/errors.js'
import { notice } from '../../support/notice.js'
import type { Ignore } from '../../text/glob.js'
import { quote } from '../../text/show.js'
import type { StepContext } from '../step-context.js'

interface Comparison {
  readonly actual: Target
  readonly expected: Target
  readonly expectedFs: string | undefined
  readonly kind: Kind
  readonly ignore: Ignore | undefined
}

/** Compares two paths, and with `CUCUMBER_FS_UPDATE=1` rewrites the expected one for good if they differ. */
export async function expectEqualOrUpdate(
  { scenario, log, willRetry }: StepContext,
  comparison: Comparison,
): Promise<void> {
  const { actual, expected, kind, ignore } = comparison
  if (ignore && kind === 'file')
    throw new InputError('"ignoring" is for directories: a file has nothing in it to ignore.')
  const isUpdating = isUpdateRequested()
  const { direct, name, vanishes } = scenario.mount(comparison.expectedFs)
  try {
    return await expectEqual(actual, expected, kind, { ignore })
  } catch (error) {
    if (!(error instanceof Mismatch) || willRetry) throw error
    if (vanishes && (await looksMeantForTheDisk(expected, scenario.run.testDir))) {
      error.message += '\n\nIf the expected side is on the disk, write in "os" fs after it.'
      throw error
    }
    const canUpdate = (await actual.fs.stat(actual.path))?.kind === kind
    const refusal = !canUpdate ? `the actual side is not a ${kind}` : process.env.CI ? 'CI is set' : undefined
    if (isUpdating && refusal)
      error.message += `\n\nRefusing to update the expected side, because ${refusal}.`
    else if (!refusal && !isUpdating && !vanishes)
      error.message += '\n\nIf the actual side is right, run again with CUCUMBER_FS_UPDATE=1.'
    if (!isUpdating || refusal) throw error
  }
  await updateExpected(actual, new Target(direct, expected.path, expected.label), kind, {
    ignore,
    async announce(update, at) {
      await scenario.release(at, name)
      const line = `CUCUMBER_FS_UPDATE: ${update} ${quote(at.path.toString())} in ${quote(name)} fs`
      log(line)
      // The usual formatters show the log of a step only when it fails.
      notice(line)
    },
  })
  await expectEqual(actual, expected, kind, { ignore })
}

async function looksMeantForTheDisk(expected: Target, testDir: AbsolutePath): Promise<boolean> {
  const isInProject =
    testDir.name !== '' && testDir.flavor === expected.path.flavor && testDir.contains(expected.path)
  return isInProject && !(await expected.exists())
}

function isUpdateRequested(): boolean {
  const value = process.env.CUCUMBER_FS_UPDATE ?? ''
  if (!['', '0', 'false', '1', 'true'].includes(value))
    throw new InputError(`CUCUMBER_FS_UPDATE must be 1 or 0, not ${quote(value)}.`)
  return value === '1' || value === 'true'
}
