import { jsonIn, WebService, type Answer } from '../web/web-service.js'
import { rateLimitOf, resetIn } from './rate-limit.js'

export interface ApiSettings {
  readonly name: string
  /** The API's address for the repository. */
  readonly url: URL
  readonly token: string | undefined
  readonly timeout: number
}

/** GitHub counts many requests at once against its secondary rate limit. */
export const CONCURRENCY = 8
const MAX_REDIRECTS = 5
const REDIRECTS = new Set([301, 302, 307, 308])
const PERMANENT_REDIRECTS = new Set([301, 308])
const JSON_TYPE = 'application/vnd.github+json'

/** The REST API of one repository. */
export class RepositoryApi {
  readonly service: WebService
  readonly #hasToken: boolean
  #address: string

  constructor({ name, url, token, timeout }: ApiSettings) {
    this.#address = url.href
    this.#hasToken = token !== undefined
    const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {}
    const limit = rateLimitOf(url, token)
    this.service = new WebService({
      name,
      host: url.host,
      timeout,
      concurrency: CONCURRENCY,
      retries: 3,
      retriedStatuses: [500, 502, 503, 504],
      credentials: () => Promise.resolve(headers),
      onResponse: (response) => limit.note(response),
      beforeSending: () => {
        const { end } = limit
        if (end) throw this.#limited(`, until ${end.toISOString()}`, 'no request was sent')
      },
    })
  }

  /** Undefined if GitHub has no such thing. It gives the same answer if it has no such repository. */
  async find(path: string, mediaType = JSON_TYPE): Promise<Answer | undefined> {
    const answer = await this.#follow(path, mediaType)
    if (answer.status === 200) return answer
    const isUnknownCommit = answer.status === 422 && path.startsWith('/commits/')
    if (answer.status === 404 || isUnknownCommit) return undefined
    throw this.#refusal(answer)
  }

  async get(path: string, what: string, mediaType?: string): Promise<Answer> {
    const answer = await this.find(path, mediaType)
    if (!answer) throw await this.missing(what)
    return answer
  }

  /** As `get`, but undefined if GitHub gave up on an answer that takes it too long to make. */
  async getUnlessTooSlow(path: string, what: string): Promise<Answer | undefined> {
    const answer = await this.#follow(path, JSON_TYPE, [500, 503])
    if (answer.status === 200) return answer
    if (answer.status === 502 || answer.status === 504) return undefined
    throw answer.status === 404 ? await this.missing(what) : this.#refusal(answer)
  }

  /** An error that says whether `what` is missing, or the whole repository. */
  async missing(what: string): Promise<Error> {
    if (await this.find('')) return this.service.failure(`has the repository, but no ${what} in it`)
    const hint = this.#hasToken ? 'the token may not read it' : 'it is private and needs the option token'
    return this.service.failure(`has no such repository, or ${hint}`)
  }

  /** A repository that was renamed answers with a redirect. Each counts against the rate limit, so it is remembered. */
  async #follow(path: string, accept: string, retriedStatuses?: number[]): Promise<Answer> {
    const first = new URL(this.#address + path)
    let isPermanent = true
    const headers = { accept, 'user-agent': 'cucumber-fs', 'x-github-api-version': '2022-11-28' }
    for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const answer = await this.service.send({ url, headers }, retriedStatuses)
      const { location } = answer.headers
      if (!REDIRECTS.has(answer.status) || !location || !URL.canParse(location, url.href)) return answer
      url = new URL(location, url)
      if (url.origin !== first.origin)
        throw this.service.failure('redirects to another host, which is not followed', url.origin)
      isPermanent &&= PERMANENT_REDIRECTS.has(answer.status)
      if (isPermanent && url.href.endsWith(path))
        this.#address = url.href.slice(0, url.href.length - path.length)
    }
    throw this.service.failure('redirects without end')
  }

  #limited(when: string, detail: string): Error {
    const hint = this.#hasToken ? '' : '; the option token raises the limit'
    return this.service.failure(`says that the rate limit is reached${when}${hint}`, detail)
  }

  #refusal(answer: Answer): Error {
    const { status, headers } = answer
    const { message } = jsonIn<{ message: unknown }>(answer) ?? {}
    const said = typeof message === 'string' ? `${status}: ${message}` : String(status)
    const isSpent = headers['x-ratelimit-remaining'] === '0'
    if (status === 429 || (status === 403 && (isSpent || /rate limit/i.test(said))))
      return this.#limited(whenLifted(answer), said)
    if (status === 401)
      return this.service.failure(this.#hasToken ? 'rejected the token' : 'needs the option token', said)
    return this.service.failure(status === 403 ? 'denied access' : 'answered with an error', said)
  }
}

function whenLifted({ headers }: Answer): string {
  const seconds = Number(headers['retry-after'])
  if (seconds >= 0) return `, for ${seconds} s`
  const reset = resetIn(headers)
  return reset ? `, until ${reset.toISOString()}` : ''
}
