import { expectKind } from '../check/presence.js'
import type { Target } from '../check/target.js'
import type { StepContext } from './step-context.js'

export async function changeDirectory(
  { scenario }: StepContext,
  directory: Target,
  fsName?: string,
): Promise<void> {
  await expectKind(directory, 'directory')
  await scenario.enter(scenario.mount(fsName), await directory.fs.realpath(directory.path))
}
