import { fsError, unsupported } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { quote } from '../../text/show.js'

/** Of version 3 of the protocol. `failure` stands for most of what can go wrong. */
export const STATUS = { endOfFile: 1, missing: 2, denied: 3, failure: 4, unsupported: 8 }

/** The server has answered a request with no. */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

class NotUtf8 extends Refusal {}

export function notUtf8(): Refusal {
  return new NotUtf8(STATUS.unsupported, 'takes only names and link targets in UTF-8')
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

/** The refusal as the disk would put it. */
export function toFsError(refusal: Refusal, name: string, operation: string, path: AbsolutePath): Error {
  if (refusal instanceof NotUtf8) return fsError('ENOTSUP', operation, path, `${name} ${refusal.message}`)
  if (refusal.status === STATUS.missing) return fsError('ENOENT', operation, path)
  if (refusal.status === STATUS.unsupported) return unsupported({ name }, operation, path)
  if (refusal.status === STATUS.denied)
    return fsError(['chmod', 'chown', 'setTimes'].includes(operation) ? 'EPERM' : 'EACCES', operation, path)
  if (path.names.some((part) => Buffer.byteLength(part) > 255))
    return fsError('ENAMETOOLONG', operation, path)
  return fsError('EIO', operation, path, `${name} answered ${quote(refusal.message)}`)
}
