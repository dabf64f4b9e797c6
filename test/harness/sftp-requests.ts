import * as fs from 'node:fs'
import ssh2, { type Attributes, type SFTPWrapper } from 'ssh2'
import { codeOf } from '../../src/support/errors.js'

export interface Quirks {
  /** Gives at most this many bytes for a read. */
  maxRead?: number
  /** Answers these requests with "failure". */
  failing?: string[]
  /** Answers these requests with "permission denied". */
  denied?: string[]
  /** Opens a file for appending and then fails the write. */
  failsAppends?: boolean
  /** Empties every file that is opened for writing, as rclone does with its cache and without. */
  truncates?: 'and seeks' | 'and cannot seek'
  /** Makes a symlink from the two arguments in its own way. */
  symlink?: (path: string, target: string) => void
  /** Will not describe this path. */
  hidden?: string
}

export interface Load {
  handles: number
  mostHandles: number
}

interface Opened {
  path: string
  fd?: number
  flags?: number
  names?: Buffer[]
}

const { OPEN_MODE, STATUS_CODE, flagsToString } = ssh2.utils.sftp
const PAGE = 100

// OpenSSH gives these few statuses too, so the client cannot rely on finer ones.
const STATUS_OF: Record<string, number> = {
  ENOENT: STATUS_CODE.NO_SUCH_FILE,
  ENOTDIR: STATUS_CODE.NO_SUCH_FILE,
  ELOOP: STATUS_CODE.NO_SUCH_FILE,
  EACCES: STATUS_CODE.PERMISSION_DENIED,
  EPERM: STATUS_CODE.PERMISSION_DENIED,
  EINVAL: STATUS_CODE.BAD_MESSAGE,
  ENAMETOOLONG: STATUS_CODE.BAD_MESSAGE,
}

function attributesOf({ mode, uid, gid, size, atimeMs, mtimeMs }: fs.Stats): Attributes {
  return { mode, uid, gid, size, atime: Math.floor(atimeMs / 1000), mtime: Math.floor(mtimeMs / 1000) }
}

function setAttributes(path: string, { mode, uid, gid, atime, mtime }: Partial<Attributes>): void {
  if (uid !== undefined) fs.chownSync(path, uid, gid!)
  if (mode !== undefined) fs.chmodSync(path, mode)
  if (mtime !== undefined) fs.utimesSync(path, atime!, mtime)
}

/** Answers from the disk, in plain version 3 of the protocol: there are no extensions. */
export function answerRequests(sftp: SFTPWrapper, home: string, quirks: Quirks, load: Load): void {
  const open = new Map<string, Opened>()
  let opened = 0
  const give = (id: number, state: Opened) => {
    open.set(String(++opened), state)
    load.mostHandles = Math.max(load.mostHandles, ++load.handles)
    sftp.handle(id, Buffer.from(String(opened)))
  }
  const stateOf = (handle: Buffer) => open.get(String(handle))!
  const release = (handle: string) => {
    const { fd } = open.get(handle)!
    if (fd !== undefined) fs.closeSync(fd)
    open.delete(handle)
    load.handles--
  }
  const name = (id: number, filename: string) =>
    sftp.name(id, [{ filename, longname: filename, attrs: {} as Attributes }])

  const queries = {
    OPEN: (id: number, path: string, flags: number, { mode }: Attributes) => {
      const how = quirks.truncates && flags & OPEN_MODE.WRITE ? 'w' : flagsToString(flags)!
      give(id, { path, flags, fd: fs.openSync(path, how, mode) })
    },
    OPENDIR: (id: number, path: string) =>
      give(id, { path, names: [Buffer.from('.'), Buffer.from('..'), ...fs.readdirSync(path, 'buffer')] }),
    READ(id: number, handle: Buffer, position: number, length: number) {
      const buffer = Buffer.allocUnsafe(Math.min(length, quirks.maxRead ?? length))
      const count = fs.readSync(stateOf(handle).fd!, buffer, 0, buffer.length, position)
      return count > 0 ? sftp.data(id, buffer.subarray(0, count)) : sftp.status(id, STATUS_CODE.EOF)
    },
    READDIR(id: number, handle: Buffer) {
      const { path, names } = stateOf(handle)
      const page = names!.splice(0, PAGE).flatMap((bytes) => {
        const filename = String(bytes)
        const stats = fs.lstatSync(Buffer.concat([Buffer.from(`${path}/`), bytes]), { throwIfNoEntry: false })
        return stats ? [{ filename, longname: filename, attrs: attributesOf(stats) }] : []
      })
      return page.length > 0 ? sftp.name(id, page) : sftp.status(id, STATUS_CODE.EOF)
    },
    LSTAT: (id: number, path: string) => sftp.attrs(id, attributesOf(fs.lstatSync(path))),
    READLINK: (id: number, path: string) => name(id, fs.readlinkSync(path)),
    REALPATH: (id: number, path: string) => name(id, fs.realpathSync.native(path === '.' ? home : path)),
  }
  const changes = {
    CLOSE: (handle: Buffer) => release(String(handle)),
    WRITE(handle: Buffer, position: number, data: Buffer) {
      const { fd, flags } = stateOf(handle)
      if (quirks.failsAppends && flags! & OPEN_MODE.APPEND) throw new Error('As told')
      if (quirks.truncates === 'and cannot seek' && position !== fs.fstatSync(fd!).size)
        throw new Error('As told')
      fs.writeSync(fd!, data, 0, data.length, position)
    },
    SETSTAT: setAttributes,
    FSETSTAT: (handle: Buffer, attributes: Attributes) => setAttributes(stateOf(handle).path, attributes),
    MKDIR: (path: string, { mode }: Attributes) => fs.mkdirSync(path, mode),
    RMDIR: (path: string) => fs.rmdirSync(path),
    REMOVE: (path: string) => fs.unlinkSync(path),
    SYMLINK: quirks.symlink ?? ((path: string, target: string) => fs.symlinkSync(target, path)),
    RENAME(from: string, to: string) {
      if (fs.lstatSync(to, { throwIfNoEntry: false })) throw new Error('The protocol forbids replacing')
      fs.renameSync(from, to)
    },
  }

  for (const [request, answer] of Object.entries<(...args: never[]) => unknown>({ ...queries, ...changes })) {
    sftp.on(request, (id: never, ...args: never[]) => {
      try {
        if (quirks.failing?.includes(request)) throw new Error('As told')
        if (quirks.denied?.includes(request) || (request === 'LSTAT' && args[0] === quirks.hidden))
          return sftp.status(id, STATUS_CODE.PERMISSION_DENIED)
        if (request in queries) return void answer(id, ...args)
        answer(...args)
        sftp.status(id, STATUS_CODE.OK)
      } catch (error) {
        sftp.status(id, STATUS_OF[codeOf(error) ?? ''] ?? STATUS_CODE.FAILURE)
      }
    })
  }
  sftp.on('close', () => [...open.keys()].forEach(release))
}
