import { firstDifference } from '../fs/chunks.js'
import { modeIn } from '../fs/stats.js'
import { Mismatch } from '../report/mismatch.js'
import { showMode } from '../text/mode.js'
import { count } from '../text/show.js'
import { permissionProblem } from './attributes.js'
import { assertDistinct } from './distinct.js'
import { ruleOutOtherPaths } from './path-readings.js'
import { expectKind, type Kind } from './presence.js'
import type { Target } from './target.js'

export async function expectOtherPermission(target: Target, unwanted: number, kind: Kind): Promise<void> {
  const stats = await expectKind(target, kind)
  if (permissionProblem(stats, target, unwanted)) return
  const actual = modeIn(stats, target)
  const detail =
    actual === unwanted
      ? ''
      : ` Its mode is ${showMode(actual)}: setuid, setgid and sticky count only if the step's mode has one.`
  throw new Mismatch(
    `${target.label} should not have permission ${showMode(unwanted)}, but it does.${detail}`,
  )
}

export async function expectOtherContent(target: Target, other: Target): Promise<void> {
  await expectKind(target, 'file')
  await expectKind(other, 'file')
  await assertDistinct(target, other)
  if ((await firstDifference(target, other)) !== undefined) return
  throw new Mismatch(`${target.label} should not equal ${other.label}, but they have the same bytes.`)
}

/** Nothing is there, or a file of another size. */
export async function expectNoFileOfSize(target: Target, unwanted: number): Promise<void> {
  if (!(await target.fs.lstat(target.path))) {
    return ruleOutOtherPaths(target, async ({ fs, path }) => {
      const stats = await fs.stat(path)
      return stats?.kind === 'file' && stats.size === unwanted
    })
  }
  if ((await expectKind(target, 'file')).size !== unwanted) return
  throw new Mismatch(`${target.label} should not be a file of ${count(unwanted, 'byte')}, but it is.`)
}
