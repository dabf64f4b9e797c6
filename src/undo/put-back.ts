import { copyBytes, firstDifference } from '../fs/chunks.js'
import type { FileStats, Location } from '../fs/file-system.js'
import { makeDirectories } from '../fs/make-directories.js'
import { realTarget } from '../fs/real-paths.js'
import { discard } from '../fs/remove.js'
import { statsOf } from '../fs/stats.js'
import { each } from '../support/each.js'
import { ignoring, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { assertNothingMovedIn } from './moved-in.js'
import { hashOfNames, inStore, type Original } from './original.js'

export interface Setback {
  readonly original: Original
  readonly reason: string
}

/** Throws if what is now at a path is not ours to replace. It may first remove the parts that are. */
type Consent = (original: Original, current: FileStats | undefined) => Promise<void>

/** Puts the originals back from the top down, then gives directories their modes and times from the bottom up. */
export async function putBack(originals: readonly Original[], consent?: Consent): Promise<Setback[]> {
  const setbacks = new Map<Original, Setback>()
  const levels: Original[][] = []
  // Latest first: where two spellings name one file, the first one saved is the true original.
  for (const original of originals.toReversed()) (levels[original.path.names.length] ??= []).push(original)
  const limit = originals.some(({ fs }) => fs.sync) ? 1 : 16
  const saved = new Set(
    originals.flatMap(({ state }) => ((state.copy ?? state.link) ? (state.ino ?? []) : [])),
  )
  const attempt = (level: Original[], action: (original: Original) => Promise<void>): Promise<void> =>
    each(level, limit, async (original) => {
      if (setbacks.has(original)) return
      await action(original).catch((error: unknown) =>
        setbacks.set(original, { original, reason: messageOf(error) }),
      )
    })

  for (const level of levels.filter(Boolean))
    await attempt(level, (original) => restoreEntry(original, saved, consent))
  for (const level of levels.filter(Boolean).toReversed()) await attempt(level, finishDirectory)
  return [...setbacks.values()]
}

export function describeSetback({ original, reason }: Setback): string {
  const { state, path, fs } = original
  const saved = inStore(original, state.copy ?? state.link)
  const before =
    saved && !saved.fs.volatile
      ? `The original is at ${saved.path.toString()}`
      : state.kind === 'absent'
        ? 'It was not there before'
        : `It was a ${state.kind}${state.target === undefined ? '' : ` to ${quote(state.target)}`}`
  return `${quote(path.toString())} on ${fs.name} was not put back: ${reason.replace(/\.$/, '')}. ${before}`
}

async function restoreEntry(
  original: Original,
  saved: ReadonlySet<number>,
  consent?: Consent,
): Promise<void> {
  const { fs, path, state } = original
  if (state.names) return
  if (!(await hasRealParent(original))) {
    if (state.kind === 'absent') return
    throw new Error('a directory above it has become a symlink')
  }
  let current = await fs.lstat(path)
  if (await isAsItWas(original, current))
    return current?.kind === 'directory' ? openUp(original, current) : undefined
  if (consent) {
    await consent(original, current)
    current = await fs.lstat(path)
  }
  const [copy, link] = [inStore(original, state.copy), inStore(original, state.link)]
  // Writing into another file would also change that file's other names.
  const isSameFile = state.ino === undefined ? !state.hasLeft : current?.ino === state.ino
  const isSameEntry = current?.kind === state.kind && (state.kind === 'directory' || isSameFile)
  if (!isSameEntry || state.kind === 'symlink') {
    const isRecoverable = copy || link || ['absent', 'directory', 'symlink'].includes(state.kind)
    // Our steps changed only its attributes. Someone else has replaced the file since, so it is left alone.
    if (!isRecoverable) return
    for (const kept of [copy, link]) if (kept) await statsOf(kept, { follow: false })
    await assertNothingMovedIn(original, saved)
    await discard(fs, path)
    if (state.kind === 'absent') return
    await makeDirectories(fs, path.parent)
    if (state.kind === 'directory') await fs.mkdir(path, 0o700)
    else if (state.target !== undefined) await fs.symlink(state.target, path)
    else if (link) await fs.link(link.path, path)
    else if (copy) await copyBytes(copy, original, { mode: 0o600, exclusive: true })
  }
  if (state.kind === 'directory') return openUp(original, await statsOf(original))
  if (copy && (isSameEntry || link) && !(await hasSameBytes(original, copy))) {
    await openUp(original, await statsOf(original))
    await copyBytes(copy, original)
  }
  await restoreAttributes(original)
}

async function finishDirectory(original: Original): Promise<void> {
  const { fs, path, state } = original
  if (state.kind !== 'directory') return
  if (!state.names) return restoreAttributes(original)
  // Only its entries were changed. Its time is restored too, unless others have added entries.
  const isUntouched = async (): Promise<boolean> =>
    (await fs.realpath(path)).equals(path) && (await hashOfNames(original)) === state.names
  await isUntouched()
    .then(async (yes) => (yes ? restoreTimes(original, await statsOf(original)) : undefined))
    .catch(() => undefined)
}

async function hasRealParent({ fs, path }: Location): Promise<boolean> {
  return (await realTarget(fs, path.parent)).equals(path.parent)
}

async function isAsItWas(original: Original, current: FileStats | undefined): Promise<boolean> {
  const { fs, path, state } = original
  if (!current || current.kind !== state.kind) return !current && state.kind === 'absent'
  if (current.mode !== state.mode || current.uid !== state.uid || current.gid !== state.gid) return false
  if (state.kind === 'directory') return true
  if (!hasSameTime(current, original)) return false
  if (state.kind === 'symlink') return (await fs.readLink(path)) === state.target
  if (state.link && current.ino !== state.ino) return false
  const copy = inStore(original, state.copy)
  return !copy || hasSameBytes(original, copy)
}

async function hasSameBytes(file: Location, copy: Location): Promise<boolean> {
  return (
    (await firstDifference(file, copy).catch((error: unknown) => ignoring('EACCES')(error) ?? 0)) ===
    undefined
  )
}

/** Node sets times to the microsecond. */
function hasSameTime({ mtimeMs = 0 }: FileStats, { state }: Original): boolean {
  return Math.abs(mtimeMs - (state.mtimeMs ?? 0)) < 0.002
}

/** Gives the owner the rights that the rest of the undo needs. The original mode is set afterwards. */
export async function openUp({ fs, path }: Location, { kind, mode }: FileStats): Promise<void> {
  const needed = kind === 'directory' ? 0o700 : 0o600
  if (mode !== undefined && (mode & needed) !== needed)
    await fs.chmod(path, mode | needed).catch(ignoring('EPERM'))
}

async function restoreAttributes(original: Original): Promise<void> {
  const { fs, path, state } = original
  const current = await statsOf(original, { follow: false })
  const { mode, uid, gid } = state
  if (current.kind !== 'symlink') {
    const hasOtherOwner =
      uid !== undefined && gid !== undefined && (current.uid !== uid || current.gid !== gid)
    // Only the superuser can give a file away; anyone else gets it back as their own.
    if (hasOtherOwner) await fs.chown(path, uid, gid).catch(ignoring('EPERM', 'EACCES', 'ENOTSUP'))
    if (mode !== undefined && (hasOtherOwner || current.mode !== mode)) await fs.chmod(path, mode)
  }
  await restoreTimes(original, current)
}

async function restoreTimes(original: Original, current: FileStats): Promise<void> {
  const { mtimeMs, atimeMs } = original.state
  if (mtimeMs === undefined || hasSameTime(current, original)) return
  await original.fs.setTimes(original.path, atimeMs ?? mtimeMs, mtimeMs).catch(ignoring('ENOTSUP', 'EPERM'))
}
