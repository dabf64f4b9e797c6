import { randomUUID } from 'node:crypto'
import { posix } from 'node:path'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { Call } from './call.js'
import { accepting, STATUS } from './refusal.js'
import type { Session } from './session.js'
import { lstat, makeSymlink, readExactTarget } from './symlinks.js'
import { readDirectory } from './transfer.js'

export async function rename(call: Call, to: AbsolutePath): Promise<void> {
  const { session } = call
  const arrival = call.at(to)
  const [source, target] = await Promise.all([
    call.existing({ follow: false }),
    arrival.find({ follow: false }),
  ])
  if (source.remote === target.remote) return
  if (source.real.contains(target.real)) throw call.error('EINVAL')
  if (target.real.contains(source.real)) throw arrival.error('ENOTEMPTY')
  const isDirectory = source.stats.kind === 'directory'
  if (target.stats && isDirectory !== (target.stats.kind === 'directory'))
    throw arrival.error(isDirectory ? 'ENOTDIR' : 'EISDIR')
  if (target.stats && isDirectory && (await readDirectory(session, target.remote)).length > 0)
    throw arrival.error('ENOTEMPTY')
  const hasLink = source.stats.kind === 'symlink' || target.stats?.kind === 'symlink'
  const canBeAtomic = !(hasLink && session.quirks.followsLinks)
  if (canBeAtomic && (await renamedAtomically(session, source.remote, target.remote))) return
  if (target.stats) await replace(session, source.remote, target.remote, isDirectory)
  else await move(session, source.remote, target.remote)
}

async function renamedAtomically(session: Session, from: string, to: string): Promise<boolean> {
  const renaming = session.askExtension((sftp, reply) => sftp.ext_openssh_rename(from, to, reply))
  return (await renaming.then(() => true, accepting(STATUS.unsupported))) ?? false
}

/** A server that follows symlinks would move a link's target, so there the link is made anew and removed. */
async function move(session: Session, from: string, to: string): Promise<void> {
  const stats = session.quirks.followsLinks ? await lstat(session, from) : undefined
  if (stats?.kind !== 'symlink') return session.ask((sftp, reply) => sftp.rename(from, to, reply))
  await makeSymlink(session, await readExactTarget(session, from, stats), to)
  await session.ask((sftp, reply) => sftp.unlink(from, reply))
}

/** SFTP's own rename cannot replace. The old entry is moved aside, and removed only once the new one is in place. */
async function replace(session: Session, from: string, to: string, isDirectory: boolean): Promise<void> {
  const aside = posix.join(posix.dirname(to), `.cucumber-fs-replaced-${randomUUID()}`)
  await move(session, to, aside)
  try {
    await move(session, from, to)
  } catch (error) {
    await move(session, aside, to)
    throw error
  }
  await session.ask((sftp, reply) => (isDirectory ? sftp.rmdir(aside, reply) : sftp.unlink(aside, reply)))
}
