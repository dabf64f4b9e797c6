import { memoryFs } from '../../backends/memory/memory-fs.js'
import { wholeOutput } from '../../check/command-output.js'
import type { Kind } from '../../check/presence.js'
import { Target } from '../../check/target.js'
import { POSIX_ROOT } from '../../path/absolute-path.js'
import { expectStored } from '../../snapshots/expect-stored.js'
import type { IgnoreList } from '../../snapshots/expectation.js'
import { snapshotBeside } from '../../snapshots/snapshot.js'
import { InputError } from '../../support/errors.js'
import { channel, completeOutput, fromOneCommand, WAITS } from '../commands/reading.js'
import { ignoring } from '../native/globs.js'
import { FS, kind, path, text } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { check } from '../step.js'
import { notationsFor, updaterOf } from '../updates.js'

const name = text('name')

const outputChecks = [
  /** Compares all the scenario's output with `snapshots/name`, beside the feature file. */
  check`[the ]${channel} should match snapshot ${name}`(async (c, stream, snapshot) => {
    const output = new Target(memoryFs(), POSIX_ROOT.child(stream), `The ${stream}`)
    await output.writeText(wholeOutput(await completeOutput(c), stream))
    await expectSnapshot(c, output, 'file', snapshot)
  }, WAITS),
]

export const snapshotSteps = [
  /** Compares with `snapshots/name`, beside the feature file. `CUCUMBER_FS_UPDATE=1` records it. */
  check`${kind} ${path}${FS} should match snapshot ${name}${ignoring}`((c, wanted, p, fs, snapshot, list) =>
    expectSnapshot(c, c.at(p, fs, wanted), wanted, snapshot, list),
  ),
  ...outputChecks,
  ...outputChecks.map(fromOneCommand),
]

async function expectSnapshot(
  context: StepContext,
  actual: Target,
  wanted: Kind,
  snapshot: string,
  list?: IgnoreList,
): Promise<void> {
  const { file } = context.origin.scenario
  if (file === undefined)
    throw new InputError('Snapshots are kept beside the feature file, so this step works only in a scenario.')
  const stored = await snapshotBeside(file, snapshot, notationsFor(context))
  await expectStored({ ...stored, actual, kind: wanted, ignoring: list }, updaterOf(context))
}
