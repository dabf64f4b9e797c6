import type { FileStats, Location } from '../fs/file-system.js'
import { modeIn, mtimeIn } from '../fs/stats.js'
import { Mismatch } from '../report/mismatch.js'
import type { Algorithm } from '../text/digest.js'
import { comparablePart, showMode } from '../text/mode.js'
import { count } from '../text/show.js'
import { assertDistinct } from './distinct.js'
import { expectKind, type Kind } from './presence.js'
import type { Target } from './target.js'

/** How a mode falls short of the expected one, if it does. */
export function permissionProblem(stats: FileStats, entry: Location, expected: number): string | undefined {
  const isWritable = ((stats.mode ?? 0) & 0o200) !== 0
  if (stats.isModeAssumed && stats.kind === 'file' && isWritable !== ((expected & 0o200) !== 0))
    return `is ${isWritable ? 'writable' : 'read-only'}, expected permission ${showMode(expected)}`
  const compared = comparablePart(modeIn(stats, entry), expected)
  return compared === expected
    ? undefined
    : `permission is ${showMode(compared)}, expected ${showMode(expected)}`
}

export async function expectPermission(target: Target, expected: number, kind?: Kind): Promise<void> {
  const problem = permissionProblem(await expectKind(target, kind), target, expected)
  if (problem) throw new Mismatch(`${target.label}: ${problem}.`)
}

export async function expectSize(
  target: Target,
  expected: number,
  bound?: 'at least' | 'at most',
): Promise<void> {
  const { size } = await expectKind(target, 'file')
  if (
    size === expected ||
    (bound === 'at least' && size > expected) ||
    (bound === 'at most' && size < expected)
  )
    return
  const wanted = `${bound ? `${bound} ` : ''}${count(expected, 'byte')}`
  throw new Mismatch(`${target.label} has ${count(size, 'byte')}, expected ${wanted}.`)
}

export async function expectHash(target: Target, algorithm: Algorithm, expected: string): Promise<void> {
  await expectKind(target, 'file')
  const actual = await target.hash(algorithm)
  if (actual === expected) return
  throw new Mismatch(
    `${target.label} has another ${algorithm}:\n\n  expected  ${expected}\n  actual    ${actual}`,
  )
}

export async function expectAge(target: Target, order: 'newer' | 'older', other: Target): Promise<void> {
  const mine = mtimeIn(await expectKind(target, 'file'), target)
  const theirs = mtimeIn(await expectKind(other), other)
  await assertDistinct(target, other)
  if (order === 'newer' ? mine > theirs : mine < theirs) return
  const [first, second] = [mine, theirs].map((time) => new Date(time).toISOString())
  const times =
    mine === theirs
      ? `both were modified at ${first}. Clocks of filesystems are coarse: age one of them first, with "was modified 1 hour ago"`
      : `it was modified at ${first}, and the other at ${second}`
  throw new Mismatch(`${target.label} is not ${order} than ${other.label}: ${times}.`)
}
