import type { Storage, StorageOptions } from '@google-cloud/storage'
import { optionalPeer } from '../../support/optional-peer.js'
import { webAddress, WebService } from '../web/web-service.js'
import { headersFrom } from './client-headers.js'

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
  readonly uploadRoot: string
  /** Where the other calls may be served, the likeliest first. */
  readonly apiRoots: readonly string[]
  readonly newCrc: Storage['crc32cGenerator']
}

export const CONCURRENCY = 16

const library = optionalPeer<{ Storage: typeof Storage }>('@google-cloud/storage', 'gcsFs')

export function connect({ name, timeout, client, storage: given }: ConnectionSettings): Connection {
  const storage = given ?? new (library().Storage)(client)
  const url = endpointFrom(storage.apiEndpoint)
  const { autoRetry, maxRetries = 3 } = storage.retryOptions
  const isGoogles = url.host === `storage.${storage.universeDomain ?? 'googleapis.com'}`
  // Early releases of version 7 do not show these two settings.
  const { customEndpoint = !isGoogles, useAuthWithCustomEndpoint = client.useAuthWithCustomEndpoint } =
    storage as Partial<Storage>
  const isSigned = !customEndpoint || useAuthWithCustomEndpoint === true
  return {
    uploadRoot: `${baseOf(url)}/upload/storage/v1`,
    apiRoots: apiRootsOf(url, endpointFrom(storage.baseUrl)),
    newCrc: storage.crc32cGenerator,
    service: new WebService({
      name,
      host: url.host,
      timeout,
      concurrency: CONCURRENCY,
      retries: autoRetry === false ? 0 : maxRetries,
      retriedStatuses: [408, 429, 500, 502, 503, 504],
      credentials: (target) => headersFrom(storage, target, isSigned),
    }),
  }
}

/** A host without a scheme means https, as it does to the client. */
export function endpointFrom(text: string): URL {
  return webAddress(/^\w+:\/\//.test(text) ? text : `https://${text}`, 'The endpoint for gcsFs')
}

/** The endpoint without the API's own path. */
export function baseOf(endpoint: URL): string {
  return endpoint.href.replace(/(?:\/storage\/v1)?\/*$/, '')
}

/**
 * STORAGE_EMULATOR_HOST is the client's `baseUrl`. Versions 7 and 8 call it as it is, which Firebase's emulator
 * needs, and version 9 adds the API's path, which other emulators need.
 */
function apiRootsOf(endpoint: URL, baseUrl: URL): string[] {
  const standard = `${baseOf(endpoint)}/storage/v1`
  if (baseOf(baseUrl) !== baseOf(endpoint)) return [standard]
  return [...new Set([baseUrl.href.replace(/\/+$/, ''), standard])]
}
