import type { FileStats, Operations } from '../../fs/file-system.js'
import { notAFile } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { ignoring } from '../../support/errors.js'
import type { Call } from './call.js'
import { isRefusal, STATUS } from './refusal.js'
import { rename } from './rename.js'
import { makeSymlink, readExactTarget } from './symlinks.js'
import { readAll, readAt, readDirectory, type Handle } from './transfer.js'
import { append, mkdir, write } from './writes.js'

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
    writeFile: (path, bytes, options) => perform('writeFile', path, (call) => write(call, bytes, options)),
    appendFile: (path, bytes) => perform('appendFile', path, (call) => append(call, bytes)),
    mkdir: (path, mode) => perform('mkdir', path, (call) => mkdir(call, mode)),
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
  return readExactTarget(call.session, remote, stats)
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
  await call.create((remote) => makeSymlink(call.session, target, remote))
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
