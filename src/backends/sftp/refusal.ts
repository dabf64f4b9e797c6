import { fsError, unsupported } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { quote } from '../../text/show.js'

/** The status codes of SFTP version 3, where `failure` covers most errors. */
export const STATUS = { endOfFile: 1, missing: 2, denied: 3, failure: 4, unsupported: 8 }

/** The server's refusal of one request. The connection is still good. */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** Its message follows the name of the filesystem. */
export class Limitation extends Refusal {}

export function notUtf8(): Refusal {
  return new Limitation(STATUS.unsupported, 'takes only names and link targets in UTF-8')
}

export function isRefusal(error: unknown, status: number): boolean {
  return error instanceof Refusal && error.status === status
}

/** For `.catch()`: swallows a refusal with this status, and nothing else. */
export function accepting(status: number): (error: unknown) => undefined {
  return (error) => {
    if (!isRefusal(error, status)) throw error
    return undefined
  }
}

/** For `.catch()`: swallows every refusal, but not a lost connection. */
export function acceptingAny(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error
  return undefined
}

/** Gives a refusal the error code that the disk would give. */
export function toFsError(refusal: Refusal, name: string, operation: string, path: AbsolutePath): Error {
  if (refusal instanceof Limitation) return fsError('ENOTSUP', operation, path, `${name} ${refusal.message}`)
  if (refusal.status === STATUS.missing) return fsError('ENOENT', operation, path)
  if (refusal.status === STATUS.unsupported) return unsupported({ name }, operation, path)
  if (refusal.status === STATUS.denied)
    return fsError(['chmod', 'chown', 'setTimes'].includes(operation) ? 'EPERM' : 'EACCES', operation, path)
  if (path.names.some((part) => Buffer.byteLength(part) > 255))
    return fsError('ENAMETOOLONG', operation, path)
  return fsError('EIO', operation, path, `${name} answered ${quote(refusal.message)}`)
}
