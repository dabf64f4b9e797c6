import type { Storage } from '@google-cloud/storage'
import { messageOf } from '../../support/errors.js'

type HeaderList = Record<string, string> | Headers

interface Auth {
  getRequestHeaders(url: string): Promise<HeaderList>
}

/** Version 9 moved the credentials, and its interceptors are those of gaxios. */
interface Version9 {
  readonly storageTransport: { readonly authClient: Auth }
  readonly interceptors: { resolved?: (request: Request9) => Request9 | Promise<Request9> }[]
}

interface Request9 {
  readonly url: URL
  readonly headers: HeaderList
}

interface Request7 {
  readonly uri: string
  readonly headers?: HeaderList
}

const OURS = { 'User-Agent': 'cucumber-fs' }

export function isClient(value: Storage | null): boolean {
  return typeof value?.bucket === 'function' && typeof value.apiEndpoint === 'string'
}

/** The headers that the client's interceptors and, if `isSigned`, its credentials give a request. */
export async function headersFrom(
  storage: Storage | Version9,
  url: URL,
  isSigned: boolean,
): Promise<Record<string, string>> {
  const { authClient } = 'storageTransport' in storage ? storage.storageTransport : storage
  const headers = new Headers(await intercepted(storage, url))
  if (isSigned) {
    const credentials = await authClient.getRequestHeaders(url.href).catch(noneIfAnonymous)
    for (const [name, value] of new Headers(credentials)) headers.set(name, value)
  }
  return Object.fromEntries(headers)
}

async function intercepted(storage: Storage | Version9, url: URL): Promise<HeaderList | undefined> {
  if ('storageTransport' in storage) {
    let request: Request9 = { url: new URL(url), headers: new Headers(OURS) }
    for (const interceptor of storage.interceptors)
      request = (await interceptor.resolved?.(request)) ?? request
    return request.headers
  }
  let request: Request7 = { uri: url.href, headers: { ...OURS } }
  const interceptors = storage.getRequestInterceptors() as ((request: Request7) => Request7)[]
  for (const intercept of interceptors) request = intercept(request)
  return request.headers
}

/** A public bucket can be read on a machine that has no credentials. */
function noneIfAnonymous(error: unknown): HeaderList {
  if (messageOf(error).includes('Could not load the default credentials')) return {}
  throw error
}
