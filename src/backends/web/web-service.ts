import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, InputError, messageOf } from '../../support/errors.js'
import { limiter, type Limiter } from '../../support/limiter.js'
import { shorten, visible } from '../../text/show.js'
import { exchange, type WebRequest, type WebResponse } from './exchange.js'
import { SilenceWatch } from './silence-watch.js'

interface WebServiceSettings {
  /** The filesystem's name. */
  readonly name: string
  readonly host: string
  readonly timeout: number
  readonly concurrency: number
  readonly retries: number
  readonly retriedStatuses: readonly number[]
  /** Gives the headers that authenticate a request. */
  readonly credentials: (url: URL) => Promise<Record<string, string>>
  /** Called when a request's turn comes. It throws if the request must not be sent. */
  readonly beforeSending?: () => void
  /** Called before the next request in the queue gets its turn. */
  readonly onResponse?: (response: WebResponse) => void
}

export interface Answer extends WebResponse {
  /** An earlier attempt may have taken effect. */
  readonly wasRetried: boolean
}

const FIRST_PAUSE_MS = 200
const DROPPED = new Set(['ECONNRESET', 'EPIPE'])
const unanswered = new WeakSet<Error>()

/** Sends requests to one host, a few at a time, with retries and a timeout. */
export class WebService {
  readonly #settings: WebServiceSettings
  readonly #limit: Limiter
  readonly #secrets = new Set<string>()
  #outage: Error | undefined

  constructor(settings: WebServiceSettings) {
    this.#settings = settings
    this.#limit = limiter(settings.concurrency)
  }

  /** Gives the last answer, whatever its status, or fails if none came. */
  send(request: WebRequest, retriedStatuses = this.#settings.retriedStatuses): Promise<Answer> {
    const earlier = this.#outage
    return this.#limit(async () => {
      // Requests that were queued during an outage fail with it, or each would wait for a timeout of its own.
      if (this.#outage && this.#outage !== earlier) throw this.#outage
      this.#settings.beforeSending?.()
      const watch = new SilenceWatch(this.#settings.timeout)
      try {
        return await this.#persist(await this.#signed(request, watch), retriedStatuses, watch)
      } catch (error) {
        this.#outage = error as Error
        unanswered.add(this.#outage)
        throw error
      } finally {
        watch.stop()
      }
    })
  }

  /** A failure of the storage as a whole. It has no `cause`, because that could hold a request's headers. */
  failure(problem: string, detail = ''): Error {
    const { name, host } = this.#settings
    const redacted = [...this.#secrets].reduce((text, secret) => text.replaceAll(secret, '***'), detail)
    const aside = detail && ` (${visible(shorten(redacted.trim(), 300))})`
    return Object.assign(new Error(`Cannot use ${name}: ${host} ${problem}${aside}.`), { code: 'EIO' })
  }

  /** The answer's JSON, if it is an object for which `isExpected` holds. */
  parse<Shape>(answer: WebResponse, isExpected: (value: Partial<Shape>) => unknown): Shape {
    const value = jsonIn<Shape>(answer)
    if (!value || !isExpected(value)) throw this.failure('gave an answer that is not of this API')
    return value as Shape
  }

  async #signed(request: WebRequest, watch: SilenceWatch): Promise<WebRequest> {
    const { credentials, timeout } = this.#settings
    const headers = await watch.within(credentials(request.url)).catch((error: unknown) => {
      if (watch.signal.aborted) throw this.failure(`was not asked: no credentials came in ${timeout} ms`)
      // A SyntaxError's message quotes the text, which may hold a key.
      const reason = error instanceof SyntaxError ? 'they are not valid JSON' : messageOf(error)
      throw this.failure('was not asked: the credentials could not be loaded', reason)
    })
    for (const [name, value] of Object.entries(headers)) {
      const secret = /authorization|key/i.test(name) && value.replace(/^Bearer /, '')
      if (secret) this.#secrets.add(secret)
    }
    return { ...request, headers: { ...headers, ...request.headers } }
  }

  async #persist(
    request: WebRequest,
    retriedStatuses: readonly number[],
    watch: SilenceWatch,
  ): Promise<Answer> {
    const { retries, onResponse } = this.#settings
    for (let attempt = 0; ; attempt++) {
      const pause = FIRST_PAUSE_MS * 2 ** attempt * (1 + Math.random() / 4)
      const isLast = (): boolean => attempt >= retries || watch.remaining < pause + FIRST_PAUSE_MS
      try {
        const response = await exchange(request, watch.signal, watch.reached)
        onResponse?.(response)
        if (isLast() || !retriedStatuses.includes(response.status))
          return { ...response, wasRetried: attempt > 0 }
      } catch (error) {
        if (isLast() || !DROPPED.has(codeOf(error) ?? '')) throw this.#unreachable(error, watch)
      }
      await sleep(pause)
    }
  }

  #unreachable(error: unknown, watch: SilenceWatch): Error {
    const code = codeOf(error) ?? ''
    if (watch.signal.aborted)
      return this.failure(`was silent for ${this.#settings.timeout} ms`, 'the option timeout says how long')
    if (code === 'ECONNREFUSED') return this.failure('refused the connection')
    if (DROPPED.has(code)) return this.failure('dropped the connection')
    return this.failure('could not be reached', messageOf(error) || code)
  }
}

/** Whether a request failed with no answer at all, so that another would probably fail too. */
export function isUnanswered(error: unknown): boolean {
  return unanswered.has(error as Error)
}

export function jsonIn<Shape>({ body }: WebResponse): Partial<Shape> | undefined {
  try {
    const value: unknown = JSON.parse(body.toString())
    return typeof value === 'object' && value !== null ? value : undefined
  } catch {
    return undefined
  }
}

/** The default is a second less than Cucumber's step timeout, so that the step fails with a reason. */
export function timeoutFrom(option: unknown = 4000): number {
  if (typeof option === 'number' && option > 0 && option < 2 ** 31) return option
  throw new InputError('The option timeout must be a number of milliseconds above 0.')
}

/** The error never quotes the address, because it may hold a password. */
export function webAddress(text: unknown, role: string): URL {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw new InputError(`${role} must be an http or https URL with no user, password, query or fragment.`)
  }
  return url
}
