import type { SFTPWrapper, Stats } from 'ssh2'
import { limiter, type Limiter } from '../../support/limiter.js'
import type { Login } from './log-in.js'
import { Refusal, STATUS } from './refusal.js'

type Reply<Answer> = (error?: (Error & { code?: unknown }) | null, answer?: Answer) => void
type Request<Answer> = (sftp: SFTPWrapper, reply: Reply<Answer>) => void

/** How this server differs from OpenSSH, as far as has been seen. */
interface Quirks {
  /** It acts on a symlink's target when asked to describe or rename the link. */
  followsLinks?: boolean
  swapsSymlinkArguments?: boolean
  /** It empties a file that is opened for writing, whatever the flags. */
  truncatesOnOpen?: boolean
}

const MAX_REQUESTS = 256
const MAX_HANDLES = 100

/** Requests over one connection. Those made in one turn of the event loop are sent together, to save packets. */
export class Session {
  readonly quirks: Quirks = {}
  readonly #login: Login
  readonly #requests = limiter(MAX_REQUESTS)
  readonly #handles: Limiter
  /** Identical requests are merged only until they are sent, so no caller gets a stale answer. */
  readonly #unsent = new Map<string, Promise<unknown>>()
  #lastAnswerAt = performance.now()
  #isGathering = false

  constructor(login: Login) {
    const { maxOpenHandles = Infinity } = login.sftp as { maxOpenHandles?: number }
    this.#login = login
    this.#handles = limiter(Math.min(MAX_HANDLES, maxOpenHandles))
  }

  get isOpen(): boolean {
    return this.#login.line.isOpen
  }

  get isOpenSsh(): boolean {
    return this.#login.line.isOpenSsh
  }

  /** A value of `performance.now()`. */
  get lastAnswerAt(): number {
    return this.#lastAnswerAt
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
      this.#lastAnswerAt = performance.now()
      if (outcome instanceof Refusal) throw outcome
      return outcome.answer
    })
  }

  /** ssh2 throws if the server has not announced an extension. This turns that into a refusal. */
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
    return this.#share(`lstat ${remote}`, (sftp, reply) => sftp.lstat(remote, reply))
  }

  readlink(remote: string): Promise<string> {
    return this.#share(`readlink ${remote}`, (sftp, reply) => sftp.readlink(remote, reply))
  }

  /** Saves a round trip by not waiting for the handle to close. The server closes it before any later request. */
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

  #share<Answer>(question: string, request: Request<Answer>): Promise<Answer> {
    this.#gather()
    const answer = this.#unsent.get(question) ?? this.ask(request)
    this.#unsent.set(question, answer)
    return answer as Promise<Answer>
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
