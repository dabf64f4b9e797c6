import type { AbsolutePath } from '../path/absolute-path.js'
import { visible } from '../text/show.js'
import type { EntryKind, FileSystemTraits } from './file-system.js'

const MEANINGS = {
  EACCES: 'permission denied',
  EBUSY: 'resource busy or locked',
  EEXIST: 'file already exists',
  EINVAL: 'invalid argument',
  EIO: 'i/o error',
  EISDIR: 'illegal operation on a directory',
  ELOOP: 'too many symbolic links encountered',
  ENAMETOOLONG: 'name too long',
  ENOENT: 'no such file or directory',
  ENOTDIR: 'not a directory',
  ENOTEMPTY: 'directory not empty',
  ENOTSUP: 'operation not supported',
  EPERM: 'operation not permitted',
  EROFS: 'read-only file system',
  EXDEV: 'cross-device link not permitted',
}

export type ErrorCode = keyof typeof MEANINGS

/** An error shaped like those of `node:fs`. */
export function fsError(
  code: ErrorCode,
  operation: string,
  path: AbsolutePath,
  cause: string = MEANINGS[code],
): Error {
  const text = path.toString()
  const error = new Error(`${code}: ${cause}, ${operation} '${visible(text)}'`)
  return Object.assign(error, { code, syscall: operation, path: text })
}

export function unsupported(
  fs: Pick<FileSystemTraits, 'name'>,
  operation: string,
  path: AbsolutePath,
): Error {
  return fsError('ENOTSUP', operation, path, `${fs.name} does not support ${operation}`)
}

export const KIND_NAMES: Record<EntryKind, string> = {
  file: 'a file',
  directory: 'a directory',
  symlink: 'a symlink',
  pipe: 'a named pipe',
  socket: 'a socket',
  'block-device': 'a block device',
  'character-device': 'a character device',
}

/** For reading or writing the bytes of something that has none. */
export function notAFile(kind: EntryKind, operation: string, path: AbsolutePath): Error {
  const code = kind === 'directory' ? 'EISDIR' : 'EINVAL'
  return fsError(code, operation, path, `it is ${KIND_NAMES[kind]}, not a file`)
}
