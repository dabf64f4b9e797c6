import type { WriteOptions } from '../../fs/file-system.js'
import { notAFile } from '../../fs/fs-error.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../../text/mode.js'
import type { Call } from './call.js'
import type { Entry } from './lookup.js'
import { accepting, acceptingAny, isRefusal, STATUS } from './refusal.js'
import { lstat } from './symlinks.js'
import { readAll, writeAt } from './transfer.js'

export async function write(call: Call, bytes: Uint8Array, options: WriteOptions = {}): Promise<void> {
  const file = await findWritable(call, options)
  await upload(call, file, options.exclusive ? 'wx' : 'w', bytes, options.mode)
}

/**
 * rclone empties a file whenever it is opened for writing, and may still report success. So on a server other than
 * OpenSSH, the old content is read first and written again if it is lost, until the server has been seen to keep it.
 */
export async function append(call: Call, bytes: Uint8Array): Promise<void> {
  const { session } = call
  const { quirks } = session
  const file = await findWritable(call)
  const isAtRisk = Boolean(file.stats?.size) && !session.isOpenSsh && quirks.truncatesOnOpen !== false
  const old = isAtRisk ? await contentOf(call, file).catch(accepting(STATUS.denied)) : undefined
  if (!old) return writeAtEnd(call, file, bytes)
  if (!quirks.truncatesOnOpen) {
    const attempt = writeAtEnd(call, file, bytes)
    await attempt.catch(acceptingAny)
    if ((await contentOf(call, file)).subarray(0, old.length).equals(old)) {
      await attempt
      // Zeros prove nothing, because a write past the end of an emptied file fills the gap with them.
      if (old.some((byte) => byte !== 0)) quirks.truncatesOnOpen ??= false
      return
    }
    quirks.truncatesOnOpen = true
  }
  await upload(call, file, 'w', Buffer.concat([old, bytes]))
}

/** The append flag is safe beside other writers, but ProFTPD refuses it and gets a write at the known size. */
function writeAtEnd(call: Call, file: Entry, bytes: Uint8Array): Promise<void> {
  return upload(call, file, 'a', bytes).catch((error: unknown) => {
    acceptingAny(error)
    return upload(call, file, file.stats ? 'r+' : 'w', bytes)
  })
}

function contentOf({ session }: Call, { remote, stats }: Entry): Promise<Buffer> {
  return session.reading(
    (sftp, reply) => sftp.open(remote, 'r', reply),
    (handle) => readAll({ session, handle }, stats?.size ?? 0),
  )
}

async function findWritable(call: Call, { exclusive }: WriteOptions = {}): Promise<Entry> {
  const file = await call.find({ follow: !exclusive })
  const { stats, isRebased } = file
  if (stats && exclusive) throw call.error('EEXIST')
  if (stats && stats.kind !== 'file') throw notAFile(stats.kind, call.operation, call.path)
  // The undo would look for the new file in the wrong place.
  if (!stats && isRebased)
    throw call.error('ENOTSUP', 'a file cannot be made through a dangling symlink to an absolute path')
  return file
}

async function upload(
  call: Call,
  { remote, stats }: Entry,
  flag: 'w' | 'wx' | 'a' | 'r+',
  bytes: Uint8Array,
  askedMode?: number,
): Promise<void> {
  const { session } = call
  const mode = askedMode ?? DEFAULT_FILE_MODE
  let isOpen = false
  const fill = async (handle: Buffer): Promise<void> => {
    isOpen = true
    await writeAt({ session, handle }, bytes, flag === 'a' || flag === 'r+' ? (stats?.size ?? 0) : 0)
    // Opening applied the server's umask, and writing cleared setuid, so the mode is set again.
    if (!stats)
      await session
        .ask((sftp, reply) => sftp.fchmod(handle, mode, reply))
        .catch(unlessModeMatters(call, remote, askedMode))
  }
  await session
    .writing((sftp, reply) => sftp.open(remote, flag, stats ? {} : { mode }, reply), fill)
    .catch((error: unknown) =>
      flag === 'wx' && !isOpen ? call.explainCreation(error) : Promise.reject(error),
    )
}

export async function mkdir(call: Call, askedMode: number | undefined): Promise<void> {
  const { session } = call
  const mode = askedMode ?? DEFAULT_DIRECTORY_MODE
  const remote = await call.create((at) => session.ask((sftp, reply) => sftp.mkdir(at, { mode }, reply)))
  await session
    .ask((sftp, reply) => sftp.chmod(remote, mode, reply))
    .catch(unlessModeMatters(call, remote, askedMode))
}

/** For `.catch()`: many servers forbid chmod, which is a failure only if a new entry lacks a mode that was asked for. */
function unlessModeMatters(call: Call, remote: string, askedMode: number | undefined) {
  return async (error: unknown): Promise<void> => {
    acceptingAny(error)
    if (askedMode === undefined || isRefusal(error, STATUS.unsupported)) return
    if ((await lstat(call.session, remote)).mode === askedMode) return
    throw call.error(
      'EPERM',
      `it was made, but the server refused to give it the mode ${askedMode.toString(8).padStart(4, '0')}`,
    )
  }
}
