import { expectEqual } from '../check/equal.js'
import { expectKind } from '../check/presence.js'
import type { Location } from '../fs/file-system.js'
import { storageOfTarget } from '../fs/real-paths.js'
import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { applyUpdate } from './apply-update.js'
import type { Expectation } from './expectation.js'
import { isCi, noting, Refusal, requestedUpdate } from './update-mode.js'
import type { Updater } from './updater.js'

/** Compares with a golden file or a snapshot. With `CUCUMBER_FS_UPDATE=1`, it rewrites one that differs. */
export async function expectStored(expectation: Expectation, updater: Updater): Promise<void> {
  const { expected, kind, ignoring } = expectation
  if (ignoring && kind === 'file')
    throw new InputError('"ignoring" is for directories: a file has nothing in it to ignore.')
  const isRequested = requestedUpdate() === 'stored'
  const settle = async (): Promise<void> => {
    try {
      await compare(expectation)
    } catch (failure) {
      if (!(failure instanceof Mismatch) || updater.willRetry) throw failure
      const obstacle = await obstacleTo(expectation, updater)
      if (!isRequested) throw await withAdvice(failure, expectation, updater, obstacle === undefined)
      if (obstacle)
        throw noting(await withAdvice(failure, expectation, updater), new Refusal(obstacle).message)
      await applyUpdate(expectation, updater).catch((error: unknown) => {
        throw error instanceof InputError ? noting(failure, error.message) : error
      })
      await compare(expectation)
    }
  }
  if (!isRequested || isCi()) return settle()
  return updater.alone(async () => {
    await settle()
    const { fs, path } = await storageOfTarget(expected)
    const place = { storage: fs.name, path: path.toString(), ignoring: ignoring?.written }
    updater.ledger.add({ kind: 'stored', scenario: updater.scenario, ...place })
  })
}

async function compare({
  actual,
  expected,
  kind,
  ignoring,
  format,
  whenMissing,
}: Expectation): Promise<void> {
  if (whenMissing && !(await expected.exists())) {
    await expectKind(actual, kind)
    throw new Mismatch(whenMissing)
  }
  await expectEqual(actual, expected, kind, { ignore: ignoring?.ignore, files: format.compareFiles })
}

/** Why an update cannot help, as far as that shows without planning one. */
async function obstacleTo(
  { actual, expected, kind }: Expectation,
  updater: Updater,
): Promise<string | undefined> {
  if ((await actual.fs.stat(actual.path))?.kind !== kind) return `the actual side is not a ${kind}.`
  if (((await expected.fs.stat(expected.path))?.kind ?? kind) !== kind)
    return `the expected side is not a ${kind}. If it is out of date, remove it first.`
  const storage = await storageOfTarget(expected)
  if (updater.isTemporary(storage))
    return 'the expected side is in a temp directory, where no change would last.'
  if (storage.fs.volatile) return 'the expected side is in memory, where no change would last.'
  return isCi() ? 'CI is set.' : undefined
}

async function withAdvice(
  failure: Error,
  { expected, whenMissing }: Expectation,
  updater: Updater,
  canUpdate = false,
): Promise<Error> {
  const exists = await expected.exists()
  if (whenMissing && !exists && failure.message === whenMissing)
    return noting(
      failure,
      `To record it, run with CUCUMBER_FS_UPDATE=1${isCi() ? ' outside CI' : ''}, and commit it.`,
    )
  if (canUpdate) return noting(failure, 'If the actual side is right, run again with CUCUMBER_FS_UPDATE=1.')
  if (exists) return failure
  if (updater.isTemporary(await storageOfTarget(expected)))
    return noting(failure, 'If the expected side is in the project, start its path with $TEST_DIR/.')
  return looksMeantForTheDisk(expected, updater)
    ? noting(failure, 'If the expected side is on the disk, write in "os" fs after it.')
    : failure
}

function looksMeantForTheDisk({ fs, path }: Location, { testDir }: Updater): boolean {
  return (
    fs.volatile === true && testDir.name !== '' && testDir.flavor === path.flavor && testDir.contains(path)
  )
}
