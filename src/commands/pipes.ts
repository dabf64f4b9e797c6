import { once } from 'node:events'
import { clearTimeout, setImmediate, setTimeout } from 'node:timers'
import { codeOf } from '../support/errors.js'
import { closeSync, constants, openSync, readSync, writeSync } from '../support/real-fs.js'
import { childProcess } from './child-process.js'

const PIPE_SIZE = 64 * 1024
/** A pipe holds 1 MiB at most, so this many reads take all that an ended program has left in it. */
const READS_AT_ONCE = 17
const EAGER_TRIES = 20
const LONGEST_PAUSE_MS = 8

// Node cannot make a pipe, so a shell makes three, and holds them until we have opened them through /proc.
const HOLD_PIPES = `exec 3<&0; : | { exec 4<&0; : | { exec 5<&0; : | /bin/sh -c 'echo $$; read line' 6<&0 <&3; }; }`
const HELD_AS = [4, 5, 6]

/** The reading ends of pipes that are empty, and that nobody can write to any more. */
const spare: number[] = []
let scratch: Buffer | undefined

/**
 * The reading ends of true pipes, where they are needed and can be had. Node's own "pipes" are sockets,
 * which Linux will not open by name, so `echo oops > /dev/stderr` would fail.
 */
export async function takePipes(count: number): Promise<number[] | undefined> {
  if (process.platform !== 'linux') return undefined
  try {
    while (spare.length < count) await makePipes()
    return spare.splice(0, count)
  } catch {
    return undefined
  }
}

async function makePipes(): Promise<void> {
  const holder = childProcess().spawn('/bin/sh', ['-c', HOLD_PIPES], {
    cwd: '/',
    env: {},
    stdio: ['pipe', 'pipe', 'ignore'],
  })
  const closed = once(holder, 'close')
  try {
    const pid = Number(String(await Promise.race([once(holder.stdout, 'data'), closed])))
    for (const fd of HELD_AS)
      spare.push(openSync(`/proc/${pid}/fd/${fd}`, constants.O_RDONLY | constants.O_NONBLOCK))
  } finally {
    holder.stdin?.destroy()
    await closed
  }
}

/** Another descriptor for the same pipe, which the caller closes. */
export function reopen(pipe: number, flags: number): number {
  return openSync(`/proc/self/fd/${pipe}`, flags)
}

/** Reads what is there now. Returns whether there was `some`, `none`, or the `end`. */
export function readWaiting(fd: number, take: (chunk: Buffer) => void): 'some' | 'none' | 'end' {
  scratch ??= Buffer.allocUnsafe(PIPE_SIZE)
  for (let reads = 0; reads < READS_AT_ONCE; reads++) {
    let length
    try {
      length = readSync(fd, scratch)
    } catch (error) {
      return codeOf(error) !== 'EAGAIN' ? 'end' : reads > 0 ? 'some' : 'none'
    }
    if (length === 0) return 'end'
    take(Buffer.from(scratch.subarray(0, length)))
  }
  return 'some'
}

/** A `net.Socket` would need no polling, but a worker thread closes again what a socket has closed. */
export class PipeReader {
  readonly closed: Promise<void>
  readonly #take: (chunk: Buffer) => void
  #fd: number | undefined
  #timer: NodeJS.Timeout | undefined
  #onClosed!: () => void

  /** The pipe must have a writer by the next turn. */
  constructor(fd: number, take: (chunk: Buffer) => void) {
    this.#fd = fd
    this.#take = take
    this.closed = new Promise((resolve) => (this.#onClosed = resolve))
    // A quick command has ended by the first look, and is read once.
    this.#pollAfter(EAGER_TRIES + LONGEST_PAUSE_MS)
  }

  /** Returns whether there was anything to read. */
  read(): boolean {
    const found = this.#fd === undefined ? 'none' : readWaiting(this.#fd, this.#take)
    if (found === 'end') this.#finish((fd) => spare.push(fd))
    return found === 'some'
  }

  close(): void {
    this.read()
    this.#finish(closeSync)
  }

  #finish(dispose: (fd: number) => unknown): void {
    if (this.#fd !== undefined) dispose(this.#fd)
    this.#fd = undefined
    clearTimeout(this.#timer)
    this.#onClosed()
  }

  #pollAfter(idleTries: number): void {
    if (this.#fd === undefined) return
    const poll = (): void => this.#pollAfter(this.read() ? 0 : idleTries + 1)
    if (idleTries < EAGER_TRIES) setImmediate(poll)
    else this.#timer = setTimeout(poll, Math.min(idleTries - EAGER_TRIES, LONGEST_PAUSE_MS))
  }
}

/** Writes to a descriptor that does not block, as fast as the other side reads. */
export class PipeWriter {
  readonly #release: (fd: number) => void
  readonly #queue: Uint8Array[] = []
  #fd: number | undefined
  #isEnding = false
  #timer: NodeJS.Timeout | undefined

  constructor(fd: number, release: (fd: number) => void = closeSync) {
    this.#fd = fd
    this.#release = release
  }

  write(data: Uint8Array): void {
    this.#queue.push(data)
    this.#flush()
  }

  end(): void {
    this.#isEnding = true
    this.#flush()
  }

  destroy(): void {
    clearTimeout(this.#timer)
    if (this.#fd !== undefined) this.#release(this.#fd)
    this.#fd = undefined
  }

  #flush(): void {
    clearTimeout(this.#timer)
    if (this.#fd === undefined) return
    try {
      for (let data; (data = this.#queue[0]);) {
        const length = writeSync(this.#fd, data)
        if (length < data.length) this.#queue[0] = data.subarray(length)
        else this.#queue.shift()
      }
      if (this.#isEnding) this.destroy()
    } catch (error) {
      // A program is free to stop reading.
      if (codeOf(error) === 'EAGAIN') this.#timer = setTimeout(() => this.#flush(), 1)
      else this.destroy()
    }
  }
}
