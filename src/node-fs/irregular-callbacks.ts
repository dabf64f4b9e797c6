import { promisify } from 'node:util'
import { parts } from './memfs-parts.js'
import type { Method } from './method.js'
import { withBuffer } from './read-arguments.js'

type Plain = Record<'read' | 'readv' | 'write' | 'writev' | 'close' | 'exists', Method>

/** The calls whose callback is not simply `(error, result)`, made from forms in which it is. */
export function irregularCallbacks({ read, readv, write, writev, close, exists }: Plain): Plain {
  const readInto = transfer(read, 'bytesRead', 'buffer')
  const readAnyway: Method = (fd, ...args) => {
    const callback = args.pop()
    return readInto(fd, ...withBuffer(args), callback)
  }
  const existsOrNot: Method = (path, callback) => {
    const answer = parts().validateCallback(callback) as Method
    // Its callback has no place for an error.
    return exists(path, (_: unknown, found = false) => answer(found))
  }
  return {
    read: promisifiedAs(readAnyway, 'bytesRead', 'buffer'),
    readv: transfer(readv, 'bytesRead', 'buffers'),
    write: transfer(write, 'bytesWritten', 'buffer'),
    writev: transfer(writev, 'bytesWritten', 'buffer'),
    close: (fd, callback = rethrow) => close(fd, callback),
    exists: Object.assign(existsOrNot, { [promisify.custom]: promisify(exists) }),
  }
}

/** The callback is also given the data back. */
function transfer(method: Method, countName: string, dataName: string): Method {
  const withData: Method = (fd, data, ...args) => {
    const callback = parts().validateCallback(args.pop()) as Method
    return method(fd, data, ...args, (error: unknown, count = 0) => callback(error, count, data))
  }
  return promisifiedAs(withData, countName, dataName)
}

function promisifiedAs(method: Method, countName: string, dataName: string): Method {
  const custom = (...args: unknown[]): Promise<object> =>
    new Promise((resolve, reject) => {
      method(...args, (error: Error | null, count: number, data: unknown) =>
        error ? reject(error) : resolve({ [countName]: count, [dataName]: data }),
      )
    })
  return Object.assign(method, { [promisify.custom]: custom })
}

function rethrow(error: Error | null): void {
  if (error) throw error
}
