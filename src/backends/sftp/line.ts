import { connect, type Socket } from 'node:net'
import { codeOf, messageOf } from '../../support/errors.js'
import { visible } from '../../text/show.js'
import type { Settings } from './settings.js'

/** The socket to a server. It times out, and keeps the process alive, only while a request awaits its answer. */
export class Line {
  readonly socket: Socket
  readonly #settings: Settings
  readonly #waiting = new Set<(error: Error) => void>()
  #silence: NodeJS.Timeout | undefined
  #failure: Error | undefined
  #greeting = ''

  constructor(settings: Settings) {
    this.#settings = settings
    // Paused until ssh2 listens. With Nagle's delay on, each request would wait about 40 ms.
    this.socket = connect({ host: settings.host, port: settings.port, noDelay: true }).pause()
    this.socket
      .once('data', (data: Buffer) => (this.#greeting = data.toString('latin1')))
      .on('data', () => this.#silence?.refresh())
      .on('error', (error) => this.#failWith(error))
      .on('end', () => this.lose())
      .on('close', () => this.lose())
  }

  get isOpen(): boolean {
    return this.#failure === undefined
  }

  get isOpenSsh(): boolean {
    return this.#greeting.startsWith('SSH-2.0-OpenSSH')
  }

  /** Waits for the answer to the request that `start` sends, and rejects if the socket fails first. */
  await<Answer>(start: (resolve: (answer: Answer) => void) => void): Promise<Answer> {
    if (this.#failure) return Promise.reject(this.#failure)
    return new Promise<Answer>((resolve, reject) => {
      if (this.#waiting.size === 0) this.#watch()
      this.#waiting.add(reject)
      const stopWaiting = (): void => {
        this.#waiting.delete(reject)
        if (this.#waiting.size === 0) this.#rest()
      }
      try {
        start((answer) => {
          stopWaiting()
          resolve(answer)
        })
      } catch (error) {
        stopWaiting()
        throw error
      }
    })
  }

  lose(): void {
    this.fail('ECONNRESET', 'the connection was lost')
  }

  fail(code: string, cause: string): void {
    if (this.#failure) return
    const failure = Object.assign(new Error(`${code}: ${this.#settings.name}: ${visible(cause)}.`), { code })
    this.#failure = failure
    this.#rest()
    this.socket.destroy()
    for (const reject of this.#waiting) reject(failure)
    this.#waiting.clear()
  }

  #failWith(error: Error): void {
    const code = codeOf(error) ?? ''
    if (code === 'ECONNRESET' || code === 'EPIPE') this.lose()
    else if (code === 'ECONNREFUSED') this.fail(code, 'the connection was refused')
    // A firewall's EACCES or EPERM must not be taken for a fact about a file.
    else if (/^E(?:NOTFOUND|AI_|HOST|NET|TIMEDOUT)/.test(code)) this.fail(code, 'the host cannot be reached')
    else this.fail('ECONNABORTED', `the connection failed (${messageOf(error)})`)
  }

  #watch(): void {
    const { timeout } = this.#settings
    this.socket.ref()
    const timer = setTimeout(() => {
      // The timer also fires when this process was too busy to read, so the socket gets one more turn.
      const heard = this.socket.bytesRead
      setImmediate(() => {
        if (this.#silence === timer && this.socket.bytesRead === heard)
          this.fail('ETIMEDOUT', `the server was silent for ${timeout} ms (the option timeout)`)
      })
    }, timeout)
    this.#silence = timer
  }

  #rest(): void {
    clearTimeout(this.#silence)
    this.#silence = undefined
    this.socket.unref()
  }
}
