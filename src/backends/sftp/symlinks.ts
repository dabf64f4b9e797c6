import { posix } from 'node:path'
import type { FileStats } from '../../fs/file-system.js'
import { statsFrom } from './attributes.js'
import { acceptingAny, isRefusal, Limitation, notUtf8, Refusal, STATUS } from './refusal.js'
import type { Session } from './session.js'
import { readListing } from './transfer.js'
import { mayBeUndecodable } from './undecodable.js'

/**
 * Describes the entry itself. ProFTPD answers `lstat` with a symlink's target, which would send a recursive removal
 * through the link. So servers other than OpenSSH are also asked to read it as a link, and the listing settles it.
 */
export async function lstat(session: Session, remote: string): Promise<FileStats> {
  if (session.isOpenSsh) return statsFrom(await session.lstat(remote))
  const [attributes, target] = await Promise.all([
    session.lstat(remote),
    session.readlink(remote).catch(acceptingAny),
  ])
  const stats = statsFrom(attributes)
  if (!target || stats.kind === 'symlink') return stats
  const { dir, base } = posix.parse(remote)
  const listed = (await readListing(session, dir)).find(({ filename }) => filename === base)
  const own = listed && statsFrom(listed.attrs)
  if (own?.kind !== 'symlink') return stats
  session.quirks.followsLinks = true
  return own
}

/** ProFTPD reports every target as an absolute path. The link's size is the length of the one that it really holds. */
export async function readTarget(session: Session, remote: string, { size }: FileStats): Promise<string> {
  const reported = await session.readlink(remote)
  if (session.isOpenSsh || !reported.startsWith('/')) return reported
  const relative = posix.relative(posix.dirname(remote), reported) || '.'
  const spellings = [reported, relative, `./${relative}`, `${relative}/`]
  return spellings.find((spelling) => Buffer.byteLength(spelling) === size) ?? reported
}

/** Refuses a target that is not UTF-8 or that the server has rewritten, because a copied or restored link would point somewhere else. */
export async function readExactTarget(session: Session, remote: string, stats: FileStats): Promise<string> {
  const target = await readTarget(session, remote, stats)
  if (mayBeUndecodable(target)) throw notUtf8()
  const isRewritten = session.quirks.followsLinks && Buffer.byteLength(target) !== stats.size
  if (isRewritten)
    throw new Limitation(STATUS.unsupported, "does not report this symlink's target as it is stored")
  return target
}

/** `remote` must be vacant. The new link is read back, and removed if it has the wrong target. */
export async function makeSymlink(session: Session, target: string, remote: string): Promise<void> {
  session.quirks.swapsSymlinkArguments ??= await learnOrder(session, remote)
  await send(session, target, remote, session.quirks.swapsSymlinkArguments)
  const made = await session.readlink(remote).catch(acceptingAny)
  if (made === undefined) throw new Refusal(STATUS.failure, 'that it made the symlink, which is not there')
  const leadsTo = (text: string): string => posix.resolve(posix.dirname(remote), text)
  if (leadsTo(made) === leadsTo(target)) return
  await session.ask((sftp, reply) => sftp.unlink(remote, reply))
  throw new Refusal(STATUS.failure, `with a symlink to ${made} instead`)
}

/**
 * Servers disagree on whether the link or its target comes first, and ssh2 guesses. This tries a link at `remote` to
 * its own directory: taken backwards, that asks for a link where the directory already is, and so writes nothing.
 */
async function learnOrder(session: Session, remote: string): Promise<boolean> {
  const attempt = async (isSwapped: boolean): Promise<boolean> => {
    await send(session, posix.dirname(remote), remote, isSwapped)
    await session.ask((sftp, reply) => sftp.unlink(remote, reply))
    return isSwapped
  }
  return attempt(false).catch((first: unknown) => {
    acceptingAny(first)
    // A wrong order gives a vague failure, so any other refusal is the one that names the cause.
    return attempt(true).catch((second: unknown) =>
      Promise.reject(isRefusal(first, STATUS.failure) ? second : first),
    )
  })
}

function send(session: Session, target: string, remote: string, isSwapped: boolean): Promise<void> {
  return session.ask((sftp, reply) =>
    isSwapped ? sftp.symlink(remote, target, reply) : sftp.symlink(target, remote, reply),
  )
}
