import { jsonIn, WebService, type Answer } from '../web/web-service.js'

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

/** The REST API of one repository. */
export class RepositoryApi {
  readonly service: WebService
  readonly #url: URL
  readonly #hasToken: boolean

  constructor({ name, url, token, timeout }: ApiSettings) {
    this.#url = url
    this.#hasToken = token !== undefined
    const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {}
    this.service = new WebService({
      name,
      host: url.host,
      timeout,
      concurrency: CONCURRENCY,
      retries: 3,
      retriedStatuses: [500, 502, 503, 504],
      credentials: () => Promise.resolve(headers),
    })
  }

  /** Undefined if GitHub has no such thing, which it also says when it has no such repository. */
  async find(path: string, mediaType = 'application/vnd.github+json'): Promise<Answer | undefined> {
    const answer = await this.#follow(new URL(this.#url.href + path), mediaType)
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

  /** Says which is missing: this, or the whole repository. */
  async missing(what: string): Promise<Error> {
    if (await this.find('')) return this.service.failure(`has the repository, but no ${what} in it`)
    const hint = this.#hasToken ? 'the token may not read it' : 'it is private and needs the option token'
    return this.service.failure(`has no such repository, or ${hint}`)
  }

  /** A repository that was renamed answers with a redirect. */
  async #follow(first: URL, accept: string): Promise<Answer> {
    const headers = { accept, 'user-agent': 'cucumber-fs', 'x-github-api-version': '2022-11-28' }
    for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const answer = await this.service.send({ url, headers })
      const { location } = answer.headers
      if (!REDIRECTS.has(answer.status) || !location || !URL.canParse(location, url.href)) return answer
      url = new URL(location, url)
      if (url.origin !== first.origin)
        throw this.service.failure('redirects to another host, which is not followed', url.origin)
    }
    throw this.service.failure('redirects without end')
  }

  #refusal(answer: Answer): Error {
    const { status, headers } = answer
    const { message } = jsonIn<{ message: unknown }>(answer) ?? {}
    const said = typeof message === 'string' ? `${status}: ${message}` : String(status)
    const isSpent = headers['x-ratelimit-remaining'] === '0'
    if (status === 429 || (status === 403 && (isSpent || /rate limit/i.test(said)))) {
      const hint = this.#hasToken ? '' : '; the option token raises the limit'
      return this.service.failure(`says that the rate limit is reached${whenLifted(answer)}${hint}`, said)
    }
    if (status === 401)
      return this.service.failure(this.#hasToken ? 'rejected the token' : 'needs the option token', said)
    return this.service.failure(status === 403 ? 'denied access' : 'answered with an error', said)
  }
}

function whenLifted({ headers }: Answer): string {
  const seconds = Number(headers['retry-after'])
  if (seconds >= 0) return `, for ${seconds} s`
  const reset = new Date(Number(headers['x-ratelimit-reset']) * 1000)
  return headers['x-ratelimit-remaining'] === '0' && reset.getTime() ? `, until ${reset.toISOString()}` : ''
}
