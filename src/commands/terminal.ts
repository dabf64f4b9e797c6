import { constants as system } from 'node:os'
import type { IPty } from '@lydell/node-pty'
import { InputError, orElse } from '../support/errors.js'
import { optionalPeer } from '../support/optional-peer.js'
import { closeSync, constants, existsSync, openSync } from '../support/real-fs.js'
import type { Ending } from './command-record.js'
import { CTRL_D } from './keys.js'
import type { Launch, Launched, Sinks } from './launch.js'
import { readWaiting } from './pipes.js'
import { signal } from './process-family.js'
import { FOR_A_TERMINAL, Screen, SCREEN_SIZE } from './screen.js'
import { shebangOf } from './shebang.js'
import { inputModeOf, isReading } from './terminal-input.js'
import { now, until } from './waiting.js'

/** A pause this long ends a burst of output. */
const QUIET_MS = 50
/** A program that has not answered a key by now may never. It is above the 500 ms that Node waits after Escape. */
const RESPONSE_MS = 600
/** A terminal drops what is typed beyond this in one line. */
const MOST_TYPED = 4095

const pty = optionalPeer<typeof import('@lydell/node-pty')>('@lydell/node-pty', ...FOR_A_TERMINAL)

/** node-pty has these everywhere but on Windows. */
type Pty = IPty & { readonly fd?: number; readonly ptsName?: string }

/** A program in a pseudo-terminal. */
export class Terminal implements Launched {
  readonly pid: number
  readonly exit: Promise<Ending>
  readonly closed = Promise.resolve()
  readonly screen = new Screen((reply) => this.#send(reply))
  readonly #pty: Pty
  readonly #output: Sinks['stdout']
  /** Our own descriptor of the program's side, while the program lives. */
  #programSide: number | undefined
  #hasExited = false
  #echo = Buffer.alloc(0)
  #echoes = false
  #typedAt = now()
  #wroteAt = 0

  constructor({ program, args, cwd, environment }: Launch, sinks: Sinks) {
    assertInterpreter(program)
    this.#output = sinks.stdout
    const { COLUMNS: _columns, LINES: _lines, ...env } = environment
    this.#pty = pty().spawn(program, [...args], { ...SCREEN_SIZE, cwd, env, encoding: null })
    this.pid = this.#pty.pid
    this.#pty.onData((data) => {
      this.#take(Buffer.from(data))
      // After a hang-up, Node takes a short read for the last one, and a terminal gives only 4 KiB at a time.
      if (this.#pty.fd !== undefined && this.#pty.fd >= 0)
        readWaiting(this.#pty.fd, (chunk) => this.#take(chunk))
    })
    this.exit = new Promise((resolve) =>
      this.#pty.onExit(({ exitCode, signal: number }) => {
        this.#hasExited = true
        const name = Object.entries(system.signals).find(([, value]) => value === number)?.[0]
        resolve(number ? { signal: name ?? `signal ${number}` } : { status: exitCode })
      }),
    )
    this.#holdOpen()
  }

  catchUp(): Promise<void> {
    return this.screen.drawn
  }

  /** Waits until the program has had time to respond to the latest key, or to start. */
  async settle(): Promise<void> {
    const hasResponded = (): boolean => this.#wroteAt > this.#typedAt && now() - this.#wroteAt > QUIET_MS
    const patience = Math.max(QUIET_MS, this.#typedAt + RESPONSE_MS - now())
    await until(patience, () => this.#hasExited || hasResponded())
    await this.screen.drawn
  }

  /**
   * Waits until the program, or one of these processes, wants input. Text that is typed sooner is lost, or its
   * Enter is changed, when a prompt switches the terminal's mode.
   */
  async awaitReader(milliseconds: number, processes: () => number[] | undefined): Promise<void> {
    await this.settle()
    const isReady = (): boolean => {
      if (this.#programSide === undefined) return true
      const { isRaw, echoes } = inputModeOf(this.#programSide)
      this.#echoes = echoes
      return isRaw || (processes() ?? []).some((pid) => isReading(pid, this.#pty.ptsName!))
    }
    if (isReady()) return
    await until(milliseconds, isReady)
    await this.settle()
  }

  write(data: Uint8Array): void {
    if (data.length > MOST_TYPED)
      throw new InputError(
        `A terminal takes ${MOST_TYPED} bytes at a time. Run the command interactively instead.`,
      )
    const text = Buffer.from(data).toString()
    const echo = this.#echoes ? text.replace(/[\r\n]/g, '\r\n') : ''
    this.#echo = Buffer.concat([this.#echo, Buffer.from(echo)])
    this.#typedAt = now()
    this.#send(this.screen.asSent(text))
  }

  closeInput(): void {
    this.write(Buffer.from(CTRL_D))
  }

  close(): void {
    if (this.#programSide !== undefined) closeSync(this.#programSide)
    this.#programSide = undefined
  }

  #send(text: string): void {
    if (!this.#hasExited) this.#pty.write(text)
  }

  /** The terminal's echo of what we typed is on the screen, but the program did not print it. */
  #take(chunk: Buffer): void {
    this.#wroteAt = now()
    this.screen.write(chunk)
    const echo = this.#echo.subarray(0, chunk.length)
    const at = echo.length > 0 ? chunk.indexOf(echo) : -1
    this.#echo = this.#echo.subarray(at < 0 ? this.#echo.length : echo.length)
    this.#output.add(
      at < 0 ? chunk : Buffer.concat([chunk.subarray(0, at), chunk.subarray(at + echo.length)]),
    )
  }

  /** Otherwise a program that closes its streams before it exits, as `cat` does, would be killed by a hang-up. */
  #holdOpen(): void {
    const device = this.#pty.ptsName
    if (device === undefined) return
    this.#programSide = orElse(undefined, () => openSync(device, constants.O_RDWR | constants.O_NOCTTY))
    void until(Infinity, () => this.#programSide === undefined || !signal(this.pid, 0)).then(() =>
      this.close(),
    )
  }
}

/** node-pty would report it as status 1, which passes for a program that chose to fail. */
function assertInterpreter(program: string): void {
  const [interpreter] = process.platform === 'win32' ? [] : orElse([], () => shebangOf(program))
  if (interpreter?.startsWith('/') && !existsSync(interpreter))
    throw Object.assign(new Error(interpreter), { code: 'ENOENT' })
}
