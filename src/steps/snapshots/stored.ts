import type { Kind } from '../../check/presence.js'
import type { Target } from '../../check/target.js'
import { expectStored } from '../../snapshots/expect-stored.js'
import type { Expectation, IgnoreList } from '../../snapshots/expectation.js'
import { GOLDEN } from '../../snapshots/golden.js'
import { snapshotBeside } from '../../snapshots/snapshot.js'
import { InputError } from '../../support/errors.js'
import type { StepContext } from '../step-context.js'
import { notationsFor, updaterOf } from './updater.js'

export { rewriting } from './rewrites.js'
export { checkInline } from './updater.js'

export function expectGolden(context: StepContext, expectation: Omit<Expectation, 'format'>): Promise<void> {
  return expectStored({ ...expectation, format: GOLDEN }, updaterOf(context))
}

export async function expectSnapshot(
  context: StepContext,
  actual: Target,
  kind: Kind,
  name: string,
  ignoring?: IgnoreList,
): Promise<void> {
  const { file } = context.origin.scenario
  if (file === undefined)
    throw new InputError('Snapshots are kept beside the feature file, so this step works only in a scenario.')
  const stored = await snapshotBeside(file, name, notationsFor(context))
  await expectStored({ ...stored, actual, kind, ignoring }, updaterOf(context))
}
