import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { setImmediate, setTimeout } from 'node:timers'
import { codeOf } from '../support/errors.js'
import { lazy } from '../support/lazy.js'
import { closeSync, constants, mkdtempSync, openSync, readSync, rmSync } from '../support/real-fs.js'
import { childProcess } from './child-process.js'

const stream = lazy<typeof import('node:stream')>('node:stream')

const LARGEST_PIPE = 1024 * 1024
const EAGER_TRIES = 20
const POLL_MS = 2

let scratch: Buffer | undefined

interface Pipe {
  readonly reader: Readable
  /** A descriptor for the child, which the caller closes. */
  readonly writer: number
}

/**
 * True pipes for stdout and stderr, where they are needed and can be had. Node's own "pipes" are sockets,
 * which Linux will not open by name, so `echo oops > /dev/stderr` would fail.
 */
export function truePipes(): Pipe[] | undefined {
  if (process.platform !== 'linux') return undefined
  let directory: string | undefined
  try {
    directory = mkdtempSync(join(tmpdir(), 'cucumber-fs-pipes-'))
    const paths = [join(directory, 'stdout'), join(directory, 'stderr')]
    childProcess().execFileSync('mkfifo', paths, { stdio: 'ignore' })
    return paths.map((path) => ({
      reader: polling(openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)),
      writer: openSync(path, constants.O_WRONLY),
    }))
  } catch {
    return undefined
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true })
  }
}

/** A `net.Socket` would need no polling, but a worker thread closes again what a socket has closed. */
function polling(fd: number): Readable {
  const reader = new (stream().Readable)({
    read: () => void setImmediate(poll, 0),
    destroy(error, done) {
      closeSync(fd)
      done(error)
    },
  })
  function poll(tries: number): void {
    if (reader.destroyed) return
    try {
      scratch ??= Buffer.allocUnsafe(LARGEST_PIPE)
      const length = readSync(fd, scratch)
      reader.push(length === 0 ? null : Buffer.from(scratch.subarray(0, length)))
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') reader.destroy(error as Error)
      else if (tries < EAGER_TRIES) setImmediate(poll, tries + 1)
      else setTimeout(poll, POLL_MS, tries)
    }
  }
  return reader
}
