import { hashOf } from '../fs/chunks.js'
import type { EntryKind, Location } from '../fs/file-system.js'
import { modeIn, statsOf } from '../fs/stats.js'
import { count, quote } from '../text/show.js'
import { flagsOf, MODE_FLAGS, type Tags } from '../tree/tags.js'
import { permissionProblem } from './attributes.js'
import { isSameTarget } from './presence.js'

/** How an entry of the right kind falls short of its tags. */
export async function compareTags(entry: Location, kind: EntryKind, tags: Tags): Promise<string[]> {
  const { perm, mode, type, link, size, sha256 } = tags
  const needsMode = mode !== undefined || type?.some((flag) => MODE_FLAGS.has(flag))
  const stats =
    needsMode || perm !== undefined || size !== undefined
      ? await statsOf(entry, { follow: false })
      : undefined
  const bits = needsMode && stats ? modeIn(stats, entry) : 0
  const flags = flagsOf(kind, bits)
  const hasAll = (wanted: readonly string[]): boolean => wanted.every((flag) => flags.includes(flag))
  const target = link === undefined ? '' : await entry.fs.readLink(entry.path)
  const digest = sha256 && (await hashOf(entry, 'sha256'))
  return [
    perm !== undefined && stats && permissionProblem(stats, entry, perm),
    mode &&
      !(hasAll(mode) && flags.every((flag) => mode.includes(flag))) &&
      `mode is ${show(flags)}, expected ${show(mode)}`,
    type && !hasAll(type) && `type is ${show(flags)}, expected at least ${show(type)}`,
    link !== undefined && !isSameTarget(target, link, entry.fs.flavor) && linkProblem(target, link),
    size !== undefined &&
      stats &&
      stats.size !== size &&
      `has ${count(stats.size, 'byte')}, expected ${count(size, 'byte')}`,
    digest !== sha256 && `sha256 is ${digest}, expected ${sha256}`,
  ].filter((problem) => typeof problem === 'string')
}

export function linkProblem(actual: string, expected: string): string {
  return `links to ${quote(actual)}, expected ${quote(expected)}`
}

function show(flags: readonly string[]): string {
  return `"${flags.join('|')}"`
}
