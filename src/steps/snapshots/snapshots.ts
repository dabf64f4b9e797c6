import { memoryFs } from '../../backends/memory/memory-fs.js'
import { wholeOutput } from '../../check/command-output.js'
import { Target } from '../../check/target.js'
import { POSIX_ROOT } from '../../path/absolute-path.js'
import { channel, completeOutput, fromOneCommand, WAITS } from '../commands/reading.js'
import { ignoring } from '../native/globs.js'
import { FS, kind, path, text } from '../slots.js'
import { check } from '../step.js'
import { loadStored } from './load.js'

const name = text('name')

const outputChecks = [
  /** Compares all the scenario's output with `snapshots/name`, beside the feature file. */
  check`[the ]${channel} should match snapshot ${name}`(async (c, stream, snapshot) => {
    const output = new Target(memoryFs(), POSIX_ROOT.child(stream), `The ${stream}`)
    await output.writeText(wholeOutput(await completeOutput(c), stream))
    await (await loadStored()).expectSnapshot(c, output, 'file', snapshot)
  }, WAITS),
]

export const snapshotSteps = [
  /** Compares with `snapshots/name`, beside the feature file. `CUCUMBER_FS_UPDATE=1` records it. */
  check`${kind} ${path}${FS} should match snapshot ${name}${ignoring}`(
    async (c, wanted, p, fs, snapshot, list) =>
      (await loadStored()).expectSnapshot(c, c.at(p, fs, wanted), wanted, snapshot, list),
  ),
  ...outputChecks,
  ...outputChecks.map(fromOneCommand),
]
