import { each } from '../support/each.js'
import { codeOf, ignoring, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { copyBytes } from './chunks.js'
import { concurrencyOf, type FileStats, type Location } from './file-system.js'
import { fsError, notAFile } from './fs-error.js'
import { makeDirectories, withParents } from './make-directories.js'
import { assertExpendable } from './protected-paths.js'
import { holds, storageOf } from './real-paths.js'
import { discard } from './remove.js'
import { holdsByAnotherName, passingName, REFUSALS } from './same-place.js'
import { statsOf } from './stats.js'
import { listBeneath } from './walk.js'

export interface CopyOptions {
  readonly keepTimes?: boolean
  /** Makes what stands for a symlink in the copy: by default, a link with the same text. */
  readonly copyLink?: (from: Location, to: Location) => Promise<void>
}

/** Copies a file, link or directory to a new path, with its modes. A file there is replaced. */
export async function copy(from: Location, to: Location, options: CopyOptions = {}): Promise<void> {
  const [stats, replaced] = await inspect('copy', from, to)
  await transfer(from, to, stats, replaced, options)
}

/** As `copy`, keeping modification times, and the original is gone afterwards. */
export async function move(from: Location, to: Location): Promise<void> {
  await assertExpendable(from, 'move')
  const [stats, replaced] = await inspect('move', from, to)
  if (
    from.fs === to.fs &&
    !(replaced && (stats.kind === 'directory' || isSameInode(stats, replaced, from, to)))
  ) {
    try {
      return await withParents(to.fs, to.path, () => to.fs.rename(from.path, to.path))
    } catch (error) {
      if (codeOf(error) !== 'EXDEV' && codeOf(error) !== 'ENOTSUP') throw error
    }
  }
  await transfer(from, to, stats, replaced, { keepTimes: true })
  try {
    await discard(from.fs, from.path)
  } catch (error) {
    const copied = `The copy at ${quote(to.path.toString())}`
    const state =
      !replaced && (await isUntouched(from, to, error).catch(() => false))
        ? await discard(to.fs, to.path).then(
            () => 'Nothing was moved. Copy it instead.',
            () => `It is whole. ${copied} cannot be removed either.`,
          )
        : `${copied} is complete and stays, as does what is left of the original.`
    const message = `${messageOf(error)}. The original cannot be removed. ${state}`
    throw Object.assign(new Error(message, { cause: error }), error)
  }
}

/** Whether a failed removal surely left the original whole. After an outage, a removal may yet take effect. */
async function isUntouched(from: Location, to: Location, error: unknown): Promise<boolean> {
  if (!REFUSALS.has(codeOf(error))) return false
  const entriesAt = async (top: Location): Promise<number> =>
    (await statsOf(top, { follow: false })).kind === 'directory' ? (await listBeneath(top)).length : 0
  return (await entriesAt(from)) === (await entriesAt(to))
}

/** `rename` leaves two hard links to one file as they are. */
function isSameInode(a: FileStats, b: FileStats, from: Location, to: Location): boolean {
  return from.fs === to.fs && a.ino !== undefined && a.ino === b.ino && a.dev === b.dev
}

async function inspect(
  verb: string,
  from: Location,
  to: Location,
): Promise<[FileStats, FileStats | undefined]> {
  const stats = await statsOf(from, { follow: false })
  const replaced = await to.fs.lstat(to.path)
  if (replaced?.kind === 'directory') {
    throw fsError('EISDIR', verb, to.path, 'a directory is there already; give the full new path')
  }
  if (replaced?.kind === 'symlink') await assertExpendable(to, 'replace')
  if (replaced || stats.kind === 'directory') {
    const [source, target] = [await storageOf(from), await storageOf(to)]
    const isItself =
      to.fs.looseNames &&
      replaced &&
      isSameInode(stats, replaced, from, to) &&
      (stats.nlink === 1 || holds(source, target))
    const isRespelt = isItself && verb === 'move' && from.path.name !== to.path.name
    if (isRespelt) return [stats, undefined]
    if (isItself || (await leadsInto(source, to)))
      throw fsError('EINVAL', verb, to.path, `cannot ${verb} a path onto or into itself`)
    if (stats.kind === 'symlink' && replaced?.kind === 'file') await assertLeadsElsewhere(verb, from, to)
  }
  return [stats, replaced]
}

async function leadsInto(source: Location, to: Location): Promise<boolean> {
  return holds(source, await storageOf(to)) || holdsByAnotherName(source, to)
}

async function assertLeadsElsewhere(verb: string, link: Location, to: Location): Promise<void> {
  const path = await link.fs.realpath(link.path).catch(ignoring('ENOENT', 'ENOTDIR', 'ELOOP'))
  if (
    path &&
    (await link.fs.lstat(path))?.kind === 'file' &&
    (await leadsInto(await storageOf({ fs: link.fs, path }), to))
  ) {
    throw fsError('EINVAL', verb, link.path, `cannot ${verb} a link onto the file that it leads to`)
  }
}

/** Builds the copy aside when it replaces something, so that a failure loses nothing and leaves nothing. */
async function transfer(
  from: Location,
  to: Location,
  stats: FileStats,
  replaced: FileStats | undefined,
  options: CopyOptions,
): Promise<void> {
  const { fs } = to
  const path = replaced ? to.path.parent.child(passingName()) : to.path
  if (!replaced) await makeDirectories(fs, path.parent)
  if (replaced && stats.kind === 'file' && !options.keepTimes && (await overwrite(from, to, stats, replaced)))
    return
  try {
    await copyEntry(from, { fs, path }, stats, options)
    if (!replaced) return
    if (stats.kind === 'directory') await fs.unlink(to.path)
    await fs.rename(path, to.path)
  } catch (error) {
    await discard(fs, path).catch(() => undefined)
    throw error
  }
}

/** Overwrites a plain file in place, which works even where its directory is read-only. */
async function overwrite(
  from: Location,
  to: Location,
  stats: FileStats,
  replaced: FileStats,
): Promise<boolean> {
  const { kind, nlink = 1, mode = 0o200 } = replaced
  if (kind !== 'file' || nlink > 1 || (mode & 0o200) === 0) return false
  // Without inode numbers, these may be two names of one file, which the first chunk written would cut short.
  const mayBeOneFile = stats.size === replaced.size && (stats.ino === undefined || replaced.ino === undefined)
  if (mayBeOneFile) await to.fs.writeFile(to.path, await from.fs.readFile(from.path))
  else await copyBytes(from, to)
  if (stats.mode !== undefined && replaced.mode !== undefined && stats.mode !== replaced.mode) {
    await to.fs.chmod(to.path, stats.mode)
  }
  return true
}

async function copyLinkText(from: Location, to: Location): Promise<void> {
  await to.fs.symlink(await from.fs.readLink(from.path), to.path)
}

async function copyEntry(
  from: Location,
  to: Location,
  stats: FileStats,
  options: CopyOptions,
): Promise<void> {
  const { fs, path } = to
  const { kind, mode, mtimeMs } = stats
  const { keepTimes, copyLink = copyLinkText } = options
  if (kind === 'file') await copyBytes(from, to, { mode, exclusive: true })
  else if (kind === 'symlink') await copyLink(from, to)
  else if (kind === 'directory') {
    const entries = await from.fs.list(from.path)
    await fs.mkdir(path, mode === undefined ? undefined : mode | 0o700)
    await each(entries, concurrencyOf(from.fs, fs), async ({ name }) => {
      const child = { fs: from.fs, path: from.path.child(name) }
      await copyEntry(child, { fs, path: path.child(name) }, await statsOf(child, { follow: false }), options)
    })
    if (mode !== undefined && (mode & 0o700) !== 0o700) await fs.chmod(path, mode).catch(ignoring('ENOTSUP'))
  } else throw notAFile(kind, 'copy', from.path)
  if (keepTimes && mtimeMs !== undefined) {
    await fs.setTimes(path, stats.atimeMs ?? mtimeMs, mtimeMs).catch(ignoring('ENOTSUP'))
  }
}
