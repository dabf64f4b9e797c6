import type { Storage, StorageOptions } from '@google-cloud/storage'
import { optionalPeer } from '../../support/optional-peer.js'
import { webAddress, WebService } from '../web/web-service.js'

interface ConnectionSettings {
  readonly name: string
  readonly timeout: number
  readonly client: StorageOptions
  readonly storage: Storage | undefined
}

/**
 * The official client supplies the endpoint, the credentials and the count of retries. It does not carry
 * the requests: it cannot abort one, so a stalled answer would keep the process alive, it pauses for two
 * seconds before a retry, and it replaces `{{projectId}}` in object names.
 */
export interface Connection {
  readonly service: WebService
  readonly endpoint: string
  readonly crc32c: (bytes: Buffer) => string
}

type ClientRequest = Parameters<Storage['request']>[0]

export const CONCURRENCY = 16

const library = optionalPeer<{ Storage: typeof Storage }>('@google-cloud/storage', 'gcsFs')

export function connect({ name, timeout, client, storage: given }: ConnectionSettings): Connection {
  const storage = given ?? new (library().Storage)(client)
  const url = endpointFrom(storage.apiEndpoint)
  const { autoRetry, maxRetries = 3 } = storage.retryOptions
  return {
    endpoint: baseOf(url),
    service: new WebService({
      name,
      host: url.host,
      timeout,
      concurrency: CONCURRENCY,
      retries: autoRetry === false ? 0 : maxRetries,
      retriedStatuses: [408, 429, 500, 502, 503, 504],
      credentials: (target) => headersFrom(storage, target),
    }),
    crc32c(bytes) {
      const checksum = storage.crc32cGenerator()
      checksum.update(bytes)
      return checksum.toString()
    },
  }
}

/** As the client does, this takes a bare host for one that speaks https. */
export function endpointFrom(text: string): URL {
  return webAddress(/^\w+:\/\//.test(text) ? text : `https://${text}`, 'The endpoint for gcsFs')
}

/** Without the API's own path. */
export function baseOf(endpoint: URL): string {
  return endpoint.href.replace(/(?:\/storage\/v1)?\/*$/, '')
}

function headersFrom(storage: Storage, url: URL): Promise<Record<string, string>> {
  const interceptors = storage.getRequestInterceptors() as ((request: ClientRequest) => ClientRequest)[]
  const request = interceptors.reduce<ClientRequest>((current, intercept) => intercept(current), {
    uri: url.href,
    headers: { 'User-Agent': 'cucumber-fs' },
  })
  return new Promise((resolve, reject) => {
    storage.makeAuthenticatedRequest(request, {
      onAuthenticated(error, signed) {
        if (error) return reject(error)
        // Version 7 gives a plain object, and later versions of its auth library give `Headers`.
        const headers = (signed?.headers ?? {}) as Record<string, string> | Iterable<[string, string]>
        resolve(Symbol.iterator in headers ? Object.fromEntries(headers) : headers)
      },
    })
  })
}
