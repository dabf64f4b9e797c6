import { Snapshot } from '../../check/remembered-state.js'
import type { Target } from '../../check/target.js'
import { InputError } from '../../support/errors.js'
import type { StepContext } from '../step-context.js'

/** The directories that a scenario has remembered. They add up until a check; remembering after one starts afresh. */
export class Remembered {
  #snapshots: Snapshot[] = []
  #wasChecked = false

  async add(directory: Target): Promise<void> {
    const snapshot = await Snapshot.of(directory)
    const kept = this.#wasChecked
      ? []
      : this.#snapshots.filter((earlier) => !directory.contains(earlier.directory))
    this.#snapshots = [...kept, snapshot]
    this.#wasChecked = false
  }

  forCheck(): Snapshot[] {
    if (this.#snapshots.length === 0) {
      throw new InputError(
        'Nothing was remembered to compare with. Add "Given I remember the files" before the change.',
      )
    }
    this.#wasChecked = true
    return this.#snapshots
  }
}

/** What a check compares with. The remembered directories count as the paths that it names. */
export function rememberedFor(context: StepContext): Snapshot[] {
  const snapshots = context.scenario.state(Remembered).forCheck()
  context.targets.push(...snapshots.map(({ directory }) => directory))
  return snapshots
}
