import { randomUUID } from 'node:crypto'
import { posix } from 'node:path'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { Call } from './call.js'
import { isRefusal, STATUS } from './refusal.js'
import type { Session } from './session.js'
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
  try {
    await session.askExtension((sftp, reply) => sftp.ext_openssh_rename(source.remote, target.remote, reply))
  } catch (error) {
    if (!isRefusal(error, STATUS.unsupported)) throw error
    if (target.stats) await replace(session, source.remote, target.remote, isDirectory)
    else await move(session, source.remote, target.remote)
  }
}

function move(session: Session, from: string, to: string): Promise<void> {
  return session.ask((sftp, reply) => sftp.rename(from, to, reply))
}

/** The protocol's own rename replaces nothing. What is in the way steps aside, and goes only once the move is done. */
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
