import { getSystemErrorMap } from 'node:util'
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

/** What an error of a filesystem carries, so that nothing has to read its message. */
interface ErrorFields {
  readonly code: string
  readonly syscall: string
  readonly path: string
  readonly dest?: string
  /** The part of the message between the code and the operation. */
  readonly reason: string
  /** A symlink led out of the filesystem's root. The code, `EACCES`, cannot tell that from a lack of rights. */
  readonly leavesRoot?: true
}

/** An error shaped like those of `node:fs`. */
export function fsError(
  code: ErrorCode,
  operation: string,
  path: AbsolutePath,
  cause: string = MEANINGS[code],
): Error {
  return errorFrom({ code, syscall: operation, path: path.toString(), reason: cause })
}

/** For a symlink that leads out of a filesystem with a root of its own. */
export function escapingLink(operation: string, path: AbsolutePath, reason: string): Error {
  return errorFrom({ code: 'EACCES', syscall: operation, path: path.toString(), reason, leavesRoot: true })
}

export function errorFrom({ code, syscall, path, dest, reason, leavesRoot }: ErrorFields): Error {
  const paths = `'${visible(path)}'${dest === undefined ? '' : ` -> '${visible(dest)}'`}`
  const error = new Error(`${code}: ${reason}, ${syscall} ${paths}`)
  return Object.assign(error, { code, syscall, path, reason }, dest && { dest }, leavesRoot && { leavesRoot })
}

/** The fields of one of our errors, or of one from `node:fs`. */
export function fieldsOf(error: unknown): ErrorFields | undefined {
  const {
    code,
    syscall,
    path = '',
    dest,
    errno,
    reason,
    leavesRoot,
  } = Object(error) as Partial<ErrorFields> & {
    errno?: number
  }
  const said = typeof reason === 'string' ? reason : errno && getSystemErrorMap().get(errno)?.[1]
  return code && syscall && said ? { code, syscall, path, dest, reason: said, leavesRoot } : undefined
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
