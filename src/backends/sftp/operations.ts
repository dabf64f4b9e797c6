import type { FileStats, Operations, WriteOptions } from '../../fs/file-system.js'
import { notAFile } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { ignoring } from '../../support/errors.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../../text/mode.js'
import type { Call } from './call.js'
import { accepting, isRefusal, notUtf8, STATUS } from './refusal.js'
import { rename } from './rename.js'
import { readAll, readAt, readDirectory, writeAt, type Handle } from './transfer.js'
import { mayBeUndecodable } from './undecodable.js'

type Perform = <Result>(
  operation: keyof Operations,
  path: AbsolutePath,
  act: (call: Call) => Promise<Result>,
) => Promise<Result>

const FOLLOW = { follow: true }
const ITSELF = { follow: false }
const MAX_UINT32 = 2 ** 32 - 1

export function sftpOperations(perform: Perform): Operations {
  return {
    stat: (path) => perform('stat', path, (call) => stat(call, FOLLOW)),
    lstat: (path) => perform('lstat', path, (call) => stat(call, ITSELF)),
    list: (path) => perform('list', path, list),
    readLink: (path) => perform('readLink', path, readLink),
    realpath: (path) => perform('realpath', path, async (call) => (await call.existing(FOLLOW)).real),
    readFile: (path) => perform('readFile', path, (call) => read(call, readAll)),
    readInto: (path, buffer, position) =>
      perform('readInto', path, (call) => read(call, (file, size) => readAt(file, buffer, position, size))),
    writeFile: (path, bytes, options) =>
      perform('writeFile', path, (call) => write(call, bytes, 'w', options)),
    appendFile: (path, bytes) => perform('appendFile', path, (call) => write(call, bytes, 'a')),
    mkdir: (path, mode = DEFAULT_DIRECTORY_MODE) => perform('mkdir', path, (call) => mkdir(call, mode)),
    rmdir: (path) => perform('rmdir', path, rmdir),
    unlink: (path) => perform('unlink', path, unlink),
    rename: (from, to) => perform('rename', from, (call) => rename(call, to)),
    symlink: (target, path) => perform('symlink', path, (call) => symlink(call, target)),
    link: (existing, path) => perform('link', path, (call) => link(call, existing)),
    chmod: (path, mode) => perform('chmod', path, (call) => setAttributes(call, () => ({ mode }))),
    // As on the disk, -1 leaves an id as it is.
    chown: (path, uid, gid) =>
      perform('chown', path, (call) =>
        setAttributes(call, (now) => ({ uid: uid < 0 ? now.uid : uid, gid: gid < 0 ? now.gid : gid })),
      ),
    setTimes: (path, atimeMs, mtimeMs) =>
      perform('setTimes', path, (call) => setTimes(call, atimeMs, mtimeMs)),
  }
}

async function stat(call: Call, how: { follow: boolean }): Promise<FileStats | undefined> {
  return (await call.find(how).catch(ignoring('ENOENT', 'ENOTDIR')))?.stats
}

async function list(call: Call) {
  const { remote, stats } = await call.existing(FOLLOW)
  if (stats.kind !== 'directory') throw call.error('ENOTDIR')
  return readDirectory(call.session, remote)
}

async function readLink(call: Call): Promise<string> {
  const { remote, stats } = await call.existing(ITSELF)
  if (stats.kind !== 'symlink') throw call.error('EINVAL')
  const target = await call.session.ask<string>((sftp, reply) => sftp.readlink(remote, reply))
  // A copy of the link, or the undo, would give it another target.
  if (mayBeUndecodable(target)) throw notUtf8()
  return target
}

async function read<Result>(
  call: Call,
  use: (file: Handle, size: number) => Promise<Result>,
): Promise<Result> {
  const { session, operation, path } = call
  const { remote, stats } = await call.existing(FOLLOW)
  // Opening a pipe would block the server, and every other request with it.
  if (stats.kind !== 'file') throw notAFile(stats.kind, operation, path)
  return session.reading(
    (sftp, reply) => sftp.open(remote, 'r', reply),
    (handle) => use({ session, handle }, stats.size),
  )
}

async function write(
  call: Call,
  bytes: Uint8Array,
  flag: 'w' | 'a',
  options: WriteOptions = {},
): Promise<void> {
  const { session, operation, path } = call
  const { mode = DEFAULT_FILE_MODE, exclusive = false } = options
  const { remote, stats, isRebased } = await call.find({ follow: !exclusive })
  if (stats && exclusive) throw call.error('EEXIST')
  if (stats && stats.kind !== 'file') throw notAFile(stats.kind, operation, path)
  // The undo would look for the new file in the wrong place.
  if (!stats && isRebased)
    throw call.error('ENOTSUP', 'a file cannot be made through a dangling symlink to an absolute path')
  let isOpen = false
  const fill = async (handle: Buffer): Promise<void> => {
    isOpen = true
    await writeAt({ session, handle }, bytes, flag === 'a' ? (stats?.size ?? 0) : 0)
    // The server's umask has had its say, and a write clears setuid.
    if (!stats)
      await session
        .ask((sftp, reply) => sftp.fchmod(handle, mode, reply))
        .catch(accepting(STATUS.unsupported))
  }
  await session
    .writing((sftp, reply) => sftp.open(remote, exclusive ? 'wx' : flag, stats ? {} : { mode }, reply), fill)
    .catch((error: unknown) => (exclusive && !isOpen ? call.explainCreation(error) : Promise.reject(error)))
}

async function mkdir(call: Call, mode: number): Promise<void> {
  const { session } = call
  const remote = await call.create((at) => session.ask((sftp, reply) => sftp.mkdir(at, { mode }, reply)))
  await session.ask((sftp, reply) => sftp.chmod(remote, mode, reply)).catch(accepting(STATUS.unsupported))
}

async function rmdir(call: Call): Promise<void> {
  const { remote, real, stats } = await call.existing(ITSELF)
  if (stats.kind !== 'directory') throw call.error('ENOTDIR')
  if (real.name === '') throw call.error('EBUSY')
  try {
    await call.session.ask((sftp, reply) => sftp.rmdir(remote, reply))
  } catch (error) {
    const hasEntries =
      isRefusal(error, STATUS.failure) && (await readDirectory(call.session, remote)).length > 0
    throw hasEntries ? call.error('ENOTEMPTY') : error
  }
}

async function unlink(call: Call): Promise<void> {
  const { remote, stats } = await call.existing(ITSELF)
  if (stats.kind === 'directory') throw call.error('EISDIR')
  await call.session.ask((sftp, reply) => sftp.unlink(remote, reply))
}

async function symlink(call: Call, target: string): Promise<void> {
  if (!target.isWellFormed() || target.includes('\0'))
    throw call.error('EINVAL', 'the target is not valid text')
  await call.create((remote) => call.session.ask((sftp, reply) => sftp.symlink(target, remote, reply)))
}

async function link(call: Call, existing: AbsolutePath): Promise<void> {
  const source = await call.at(existing).existing(ITSELF)
  if (source.stats.kind === 'directory') throw call.at(existing).error('EPERM')
  await call.create((remote) =>
    call.session.askExtension((sftp, reply) => sftp.ext_openssh_hardlink(source.remote, remote, reply)),
  )
}

async function setAttributes(
  call: Call,
  change: (now: FileStats) => Pick<FileStats, 'mode' | 'uid' | 'gid'>,
): Promise<void> {
  const { remote, stats } = await call.existing(FOLLOW)
  await call.session.ask((sftp, reply) => sftp.setstat(remote, change(stats), reply))
}

async function setTimes(call: Call, atimeMs: number, mtimeMs: number): Promise<void> {
  const times = { atime: Math.floor(atimeMs / 1000), mtime: Math.floor(mtimeMs / 1000) }
  if (!Object.values(times).every((seconds) => seconds >= 0 && seconds <= MAX_UINT32))
    throw call.error('ENOTSUP', 'SFTP holds only times from 1970 to 2106')
  const { remote, stats } = await call.existing(ITSELF)
  await (stats.kind === 'symlink'
    ? call.session.askExtension((sftp, reply) => sftp.ext_openssh_lsetstat(remote, times, reply))
    : call.session.ask((sftp, reply) => sftp.setstat(remote, times, reply)))
}
