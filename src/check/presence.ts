import type { FileStats } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { byName } from '../fs/walk.js'
import { explainMissing } from '../report/explain-missing.js'
import { Mismatch } from '../report/mismatch.js'
import { count, inWords, quote, visibleName } from '../text/show.js'
import { ruleOutOtherPaths } from './path-readings.js'
import { expectSpelling } from './spelling.js'
import type { Target } from './target.js'

export type Kind = 'file' | 'directory'

/** Follows links. Without a kind, anything will do. */
export async function expectKind(target: Target, kind?: Kind): Promise<FileStats> {
  const stats = await target.fs.stat(target.path)
  if (!stats) throw new Mismatch(`${target.label} ${await explainMissing(target)}`)
  if (kind && stats.kind !== kind) {
    throw new Mismatch(`${target.label} is ${KIND_NAMES[stats.kind]}, expected ${KIND_NAMES[kind]}.`)
  }
  await expectSpelling(target)
  return stats
}

/** Nothing of any kind is there. */
export async function expectAbsent(target: Target): Promise<void> {
  const stats = await target.fs.lstat(target.path)
  if (!stats) return ruleOutOtherPaths(target)
  let found = KIND_NAMES[stats.kind]
  if (stats.kind === 'symlink') {
    const isDangling = (await target.fs.stat(target.path).catch(() => stats)) === undefined
    found = `a ${isDangling ? 'dangling ' : ''}symlink to ${quote(await target.readLink())}`
  }
  throw new Mismatch(`${target.label} should not exist, but it is ${found}.`)
}

export async function expectEmpty(target: Target, kind: Kind): Promise<void> {
  const { size } = await expectKind(target, kind)
  if (await target.isEmpty()) return
  const entries = kind === 'directory' ? (await target.fs.list(target.path)).toSorted(byName) : []
  const held =
    kind === 'file'
      ? size > 0
        ? count(size, 'byte')
        : 'bytes, though its size is given as 0'
      : inWords(
          entries.map(({ name }) => visibleName(name)),
          50,
        )
  throw new Mismatch(`${target.label} is not empty: it holds ${held}.`)
}

export async function expectSymlink(target: Target, expected: string): Promise<void> {
  const stats = await target.fs.lstat(target.path)
  if (!stats) throw new Mismatch(`${target.label} ${await explainMissing(target)}`)
  if (stats.kind !== 'symlink')
    throw new Mismatch(`${target.label} is ${KIND_NAMES[stats.kind]}, expected a symlink.`)
  await expectSpelling(target)
  const actual = await target.readLink()
  if (isSameTarget(actual, expected, target.fs.flavor)) return
  throw new Mismatch(`${target.label} is a symlink to ${quote(actual)}, expected ${quote(expected)}.`)
}

/** Link targets compare as text, but Windows stores `/` as `\`. */
export function isSameTarget(actual: string, expected: string, flavor: string): boolean {
  return actual === expected || (flavor === 'win32' && actual === expected.replaceAll('/', '\\'))
}
