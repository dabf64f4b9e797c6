import { createHash } from 'node:crypto'
import { gunzipSync } from 'node:zlib'
import { CRC32C } from '@google-cloud/storage'
import { ApiServer, type Call, type Reply } from './api-server.js'

type Attributes = Record<string, unknown>

interface Stored {
  bytes: Buffer
  attributes: Attributes
  generation: string
  facts: Record<string, string>
}

const WRITABLE =
  /^(?:cacheControl|content(?:Disposition|Encoding|Language|Type)|customTime|storageClass|metadata)$/
const PARAMETERS =
  /^(?:prefix|delimiter|maxResults|pageToken|alt|generation|ifGenerationMatch|uploadType|name|sourceGeneration|rewriteToken|userProject)$/
const ROUTE =
  /^(?:(\/upload)?\/storage\/v1)?\/b\/([^/]+)\/o(?:\/([^/]+)(?:\/rewriteTo\/b\/\2\/o\/([^/]+))?)?$/

/** With these and an endpoint of its own, Google's client looks for no other host. */
export const DUMMY = { projectId: 'dummy', credentials: { client_email: 'dummy', private_key: 'dummy' } }

export const refusal = (code: number, message: string): Reply => ({
  status: code,
  body: { error: { code, message, errors: [{ message }] } },
})

/** The object calls of Cloud Storage's JSON API, for one bucket. What it does not know, it refuses. */
export class GcsServer extends ApiServer {
  readonly bucket = 'bucket'
  pageSize = 1000
  /** Every page with entries comes after one without. */
  hasEmptyPages = false
  token: string | undefined
  /** As Firebase's emulator does, serve calls without `/storage/v1` too, and copies only without it. */
  isLikeFirebase = false
  readonly #objects = new Map<string, Stored>()
  #generation = 1_700_000_000_000_000

  put(name: string, content: string | Buffer, attributes: Attributes = {}): this {
    const bytes = Buffer.from(content)
    const checksum = new CRC32C()
    checksum.update(bytes)
    const facts = {
      size: String(bytes.length),
      crc32c: checksum.toString(),
      md5Hash: createHash('md5').update(bytes).digest('base64'),
      timeCreated: new Date().toISOString(),
    }
    const all = { contentType: 'application/octet-stream', storageClass: 'STANDARD', ...attributes }
    this.#objects.set(name, { bytes, attributes: all, generation: String(++this.#generation), facts })
    return this
  }

  /** Changes the bytes and keeps the checksums. */
  damage(name: string): void {
    const { bytes } = this.#objects.get(name)!
    bytes[bytes.length >> 1] ^= 1
  }

  /** An object that was composed of others has no MD5. */
  dropMd5(name: string): void {
    delete this.#objects.get(name)!.facts.md5Hash
  }

  names(): string[] {
    return [...this.#objects.keys()].toSorted(inByteOrder)
  }

  /** Everything but generations and times. */
  snapshot(): Record<string, Attributes> {
    return Object.fromEntries(
      [...this.#objects].map(([name, { bytes, attributes }]) => [
        name,
        { ...attributes, bytes: bytes.toString('latin1') },
      ]),
    )
  }

  protected answer(call: Call): Reply {
    const { method, url, headers } = call
    if (this.token && headers.authorization !== `Bearer ${this.token}`)
      return refusal(401, 'Invalid Credentials')
    const [route, upload, bucket, ...encoded] = ROUTE.exec(url.pathname) ?? []
    const [name, target] = encoded.map((part) => part && decodeURIComponent(part))
    const query = Object.fromEntries(url.searchParams)
    if (!route || !Object.keys(query).every((key) => PARAMETERS.test(key)))
      return refusal(400, `Unknown: ${url.href}`)
    const isBare = url.pathname.startsWith('/b/')
    if (this.isLikeFirebase ? target && !isBare : isBare) return refusal(501, 'Not Implemented')
    if (bucket !== this.bucket) return refusal(404, 'The specified bucket does not exist.')
    if (upload && method === 'POST' && query.uploadType === 'multipart') return this.#upload(call, query)
    if (!name) return method === 'GET' && !upload ? this.#list(query) : refusal(405, method)
    const object = this.#objects.get(name)
    if (!object || (query.generation ?? query.sourceGeneration ?? object.generation) !== object.generation)
      return refusal(404, `No such object: ${bucket}/${name}`)
    if (!this.#meets(name, query)) return refusal(412, 'Precondition failed')
    if (target && method === 'POST') return this.#rewrite(object, target, call, query)
    if (method === 'DELETE') return (this.#objects.delete(name), { status: 204 })
    if (method !== 'GET') return refusal(405, method)
    return query.alt === 'media' ? media(object, call) : { status: 200, body: this.#resource(name) }
  }

  #meets(name: string, { ifGenerationMatch }: Record<string, string>): boolean {
    return [undefined, this.#objects.get(name)?.generation ?? '0'].includes(ifGenerationMatch)
  }

  #resource(name: string): Attributes {
    const { attributes, generation, facts } = this.#objects.get(name)!
    return { kind: 'storage#object', bucket: this.bucket, name, generation, ...facts, ...attributes }
  }

  #list({ prefix = '', delimiter, maxResults = '1000', pageToken }: Record<string, string>): Reply {
    const { after = '', isDue = !this.hasEmptyPages } = pageToken
      ? JSON.parse(Buffer.from(pageToken, 'base64').toString())
      : {}
    const tokenFor = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64')
    const kind = 'storage#objects'
    if (!isDue) return { status: 200, body: { kind, nextPageToken: tokenFor({ after, isDue: true }) } }
    const cut = (name: string): number => (delimiter ? name.indexOf(delimiter, prefix.length) + 1 : 0)
    const beneath = [...this.#objects.keys()].filter((name) => name.startsWith(prefix))
    const left = [...new Set(beneath.map((name) => name.slice(0, cut(name) || undefined)))]
      .filter((name) => inByteOrder(name, after) > 0)
      .toSorted(inByteOrder)
    const page = left.slice(0, Math.min(Number(maxResults), this.pageSize))
    const items = page.filter((name) => !cut(name)).map((name) => this.#resource(name))
    const prefixes = page.filter(cut)
    const body = {
      kind,
      ...(items.length > 0 && { items }),
      ...(prefixes.length > 0 && { prefixes }),
      ...(left.length > page.length && { nextPageToken: tokenFor({ after: page.at(-1) }) }),
    }
    return { status: 200, body }
  }

  #upload({ headers, body }: Call, query: Record<string, string>): Reply {
    const boundary = /^multipart\/related; boundary=(.+)$/.exec(headers['content-type'] ?? '')?.[1]
    const [lead, first, second, end] = `\r\n${body.toString('latin1')}`.split(`\r\n--${boundary}`)
    if (lead !== '' || end?.trim() !== '--') return refusal(400, 'Malformed multipart body')
    const [json, bytes] = [first, second].map((part) =>
      Buffer.from(part.slice(part.indexOf('\r\n\r\n') + 4), 'latin1'),
    )
    const { name = query.name, md5Hash, ...attributes } = JSON.parse(json.toString())
    if (md5Hash && md5Hash !== createHash('md5').update(bytes).digest('base64'))
      return refusal(400, 'Wrong MD5')
    if (!this.#meets(name, query)) return refusal(412, 'Precondition failed')
    return this.#store(name, bytes, attributes) ?? { status: 200, body: this.#resource(name) }
  }

  /** An object of over 64 KiB takes two calls. */
  #rewrite(
    { bytes, attributes }: Stored,
    name: string,
    { body }: Call,
    query: Record<string, string>,
  ): Reply {
    if (bytes.length > 65_536 && query.rewriteToken !== 'half')
      return { status: 200, body: { done: false, rewriteToken: 'half' } }
    const given = JSON.parse(body.toString() || '{}')
    const problem = this.#store(name, bytes, Object.keys(given).length > 0 ? given : attributes)
    return problem ?? { status: 200, body: { done: true, resource: this.#resource(name) } }
  }

  #store(name: string, bytes: Buffer, attributes: Attributes): Reply | undefined {
    if (/^\.{0,2}$|[\r\n]/.test(name) || Buffer.byteLength(name) > 1024) return refusal(400, 'Invalid name')
    if (!Object.keys(attributes).every((key) => WRITABLE.test(key))) return refusal(400, 'Invalid field')
    this.put(name, bytes, attributes)
    return undefined
  }
}

function media({ bytes, attributes, facts }: Stored, { headers: asked }: Call): Reply {
  const encoding = (attributes.contentEncoding as string | undefined) ?? 'identity'
  const headers: Record<string, string> = {
    'content-type': String(attributes.contentType),
    'x-goog-stored-content-encoding': encoding,
    'x-goog-hash': `crc32c=${facts.crc32c}${facts.md5Hash ? `,md5=${facts.md5Hash}` : ''}`,
  }
  // While it decompresses, the service ignores a range.
  if (encoding === 'gzip' && !asked['accept-encoding']?.includes('gzip'))
    return { status: 200, headers, body: gunzipSync(bytes) }
  if (encoding !== 'identity') headers['content-encoding'] = encoding
  const [, from, to] = (/^bytes=(\d+)-(\d+)$/.exec(asked.range ?? '') ?? []).map(Number)
  if (from === undefined) return { status: 200, headers, body: bytes }
  if (from >= bytes.length) return refusal(416, 'Request range not satisfiable')
  const body = bytes.subarray(from, to + 1)
  headers['content-range'] = `bytes ${from}-${from + body.length - 1}/${bytes.length}`
  return { status: 206, headers, body }
}

function inByteOrder(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b))
}
