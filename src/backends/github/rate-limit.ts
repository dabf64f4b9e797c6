import type { WebResponse } from '../web/exchange.js'

/** When GitHub will take requests again. It may ban a client that goes on sending before then. */
export class RateLimit {
  #liftedAt = 0

  /** Undefined unless the limit is in force. */
  get end(): Date | undefined {
    return Date.now() < this.#liftedAt ? new Date(this.#liftedAt) : undefined
  }

  /** A successful answer counts too: it may have used the last request. */
  note({ status, headers }: WebResponse): void {
    const retryAfter = status === 403 || status === 429 ? headers['retry-after'] : undefined
    const end = retryAfter ? timeOf(retryAfter) : resetIn(headers)?.getTime()
    if (end && end > this.#liftedAt) this.#liftedAt = end
  }
}

const limits = new Map<string, RateLimit>()

/** GitHub counts by token, so the limit covers every repository that is read with it. */
export function rateLimitOf({ origin }: URL, token = ''): RateLimit {
  const key = `${origin} ${token}`
  const limit = limits.get(key) ?? new RateLimit()
  limits.set(key, limit)
  return limit
}

/** Undefined while requests remain. */
export function resetIn(headers: WebResponse['headers']): Date | undefined {
  const reset = new Date(Number(headers['x-ratelimit-reset']) * 1000)
  return headers['x-ratelimit-remaining'] === '0' && reset.getTime() ? reset : undefined
}

/** `Retry-After` is either a count of seconds or a date. */
function timeOf(retryAfter: string): number {
  return new Date(/^\d+$/.test(retryAfter) ? Date.now() + Number(retryAfter) * 1000 : retryAfter).getTime()
}
