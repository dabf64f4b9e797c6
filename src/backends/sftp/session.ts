import type { SFTPWrapper, Stats } from 'ssh2'
import { limiter, type Limiter } from '../../support/limiter.js'
import type { Login } from './log-in.js'
import { Refusal, STATUS } from './refusal.js'

type Reply<Answer> = (error?: (Error & { code?: unknown }) | null, answer?: Answer) => void
type Request<Answer> = (sftp: SFTPWrapper, reply: Reply<Answer>) => void

const MAX_REQUESTS = 256
const MAX_HANDLES = 100

/** Requests over one connection. Those made in one turn of the event loop leave together. */
export class Session {
  readonly #login: Login
  readonly #requests = limiter(MAX_REQUESTS)
  readonly #handles: Limiter
  /** The `lstat`s that have not left yet, so that sharing one never gives an old answer. */
  readonly #unsent = new Map<string, Promise<Stats>>()
  #isGathering = false

  constructor(login: Login) {
    const { maxOpenHandles = Infinity } = login.sftp as { maxOpenHandles?: number }
    this.#login = login
    this.#handles = limiter(Math.min(MAX_HANDLES, maxOpenHandles))
  }

  get isOpen(): boolean {
    return this.#login.line.isOpen
  }

  /** Fails with a `Refusal` if the server says no. */
  ask<Answer = void>(request: Request<Answer>): Promise<Answer> {
    const { line, sftp } = this.#login
    return this.#requests(async () => {
      this.#gather()
      const outcome = await line.await<Refusal | { answer: Answer }>((resolve) =>
        request(sftp, (error, answer) => {
          if (!error) resolve({ answer: answer as Answer })
          else if (typeof error.code === 'number') resolve(new Refusal(error.code, error.message))
          else line.lose()
        }),
      )
      if (outcome instanceof Refusal) throw outcome
      return outcome.answer
    })
  }

  /** As `ask`, for one of OpenSSH's extensions, where ssh2 throws if the server has not announced it. */
  askExtension(request: Request<void>): Promise<void> {
    return this.ask((sftp, reply) => {
      try {
        request(sftp, reply)
      } catch (error) {
        reply(Object.assign(error as Error, { code: STATUS.unsupported }))
      }
    })
  }

  lstat(remote: string): Promise<Stats> {
    this.#gather()
    const stats = this.#unsent.get(remote) ?? this.ask<Stats>((sftp, reply) => sftp.lstat(remote, reply))
    this.#unsent.set(remote, stats)
    return stats
  }

  /** Nothing waits for the handle to be closed: the server hears of that before any later request. */
  reading<Result>(open: Request<Buffer>, use: (handle: Buffer) => Promise<Result>): Promise<Result> {
    return this.#handles(async () => {
      const handle = await this.ask(open)
      return use(handle).finally(() => void this.#release(handle).catch(() => undefined))
    })
  }

  /** A server may report a failed write only when the handle is closed. */
  writing(open: Request<Buffer>, use: (handle: Buffer) => Promise<void>): Promise<void> {
    return this.#handles(async () => {
      const handle = await this.ask(open)
      await use(handle).catch(async (error: unknown) => {
        await this.#release(handle).catch(() => undefined)
        throw error
      })
      await this.#release(handle)
    })
  }

  close(): void {
    const { client, line } = this.#login
    this.#flush()
    client.end()
    line.fail('ECONNABORTED', 'the filesystem was closed')
  }

  #release(handle: Buffer): Promise<void> {
    return this.ask((sftp, reply) => sftp.close(handle, reply))
  }

  #gather(): void {
    if (this.#isGathering) return
    this.#isGathering = true
    this.#login.line.socket.cork()
    setImmediate(() => this.#flush())
  }

  #flush(): void {
    this.#isGathering = false
    this.#unsent.clear()
    this.#login.line.socket.uncork()
  }
}
