import { createHash, randomUUID } from 'node:crypto'
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import type { WebRequest } from '../web/exchange.js'
import { jsonIn, type Answer } from '../web/web-service.js'
import { checksumsIn, verifierOf, type Checksums, type Verifier } from './checksum.js'
import type { Connection } from './connection.js'
import { isCompressed, type Attributes, type StoredObject } from './stored-object.js'

export interface Listing {
  readonly items: StoredObject[]
  readonly prefixes: string[]
}

type Query = Record<string, string | undefined>
type Request = Omit<WebRequest, 'url'>

/** The generation that stands for "no object", in a precondition. */
export const NO_OBJECT = '0'

/** The calls of the JSON API on one bucket's objects. */
export class BucketApi {
  readonly #bucket: string
  readonly #connect: () => Connection
  readonly #userProject: string | undefined
  /** Objects that are being read in ranges, by name. Each is verified when its last range arrives. */
  readonly #partlyRead = new Map<string, { readonly position: number; readonly verifier: Verifier }>()
  #connection: Connection | undefined
  #apiRoot: string | undefined

  constructor(bucket: string, userProject: string | undefined, connect: () => Connection) {
    this.#bucket = bucket
    this.#userProject = userProject
    this.#connect = connect
  }

  get connection(): Connection {
    return (this.#connection ??= this.#connect())
  }

  /** Lists one level beneath a prefix, and stops early once it has `enough` entries. */
  async list(prefix: string, enough: number): Promise<Listing & { isComplete: boolean }> {
    const items: StoredObject[] = []
    const prefixes = new Set<string>()
    const maxResults = String(Math.min(enough, 1000))
    let pageToken: string | undefined
    // A page may be short, or even empty, and still not be the last.
    do {
      const answer = await this.#send(this.#path(), { prefix, delimiter: '/', maxResults, pageToken })
      const page = this.#parse<Partial<Listing> & { kind: string; nextPageToken?: string }>(
        answer,
        ({ kind }) => kind === 'storage#objects',
      )
      items.push(...(page.items ?? []))
      for (const found of page.prefixes ?? []) prefixes.add(found)
      pageToken = page.nextPageToken
    } while (pageToken && items.length + prefixes.size < enough)
    return { items, prefixes: [...prefixes], isComplete: !pageToken }
  }

  /** A missing bucket also gives undefined. Only a listing tells it from a missing object. */
  async describe(name: string): Promise<StoredObject | undefined> {
    const answer = await this.#send(this.#path(name), {})
    return answer.status === 404 ? undefined : this.#object(answer)
  }

  /** The bytes as they are stored. */
  async download(object: StoredObject): Promise<Buffer> {
    const answer = await this.#media(object.name, { generation: object.generation })
    if (answer.status === 404) throw this.changed(object.name)
    if (answer.status !== 200) throw this.#refusal(answer)
    if (isCompressed(object) && this.#matches(object, answer.body)) return answer.body
    // A proxy may compress any reply.
    const { body } = await decoded(answer)
    if (this.#matches(object, body)) return body
    // It may also decompress an object that is stored as gzip, and then the checksum does not apply.
    if (isCompressed(object) && !isGzipped(answer) && body.length !== Number(object.size)) return body
    throw this.#damaged(object.name)
  }

  /** Undefined if the object is missing, is compressed or ends before `start`: the caller must then look it up. */
  async downloadRange(name: string, start: number, length: number): Promise<Buffer | undefined> {
    const answer = await this.#media(name, {}, { range: `bytes=${start}-${start + length - 1}` })
    const { status, headers, body } = answer
    if (status === 404 || status === 416) return undefined
    if (status !== 200 && status !== 206) throw this.#refusal(answer)
    if (isGzipped(answer) || headers['x-goog-stored-content-encoding'] === 'gzip') return undefined
    this.#verifyRange(name, status === 206 ? start : 0, answer)
    return status === 206 ? body : body.subarray(start, start + length)
  }

  /** Undefined if the object there is not of the generation `replacing`. */
  async upload(
    name: string,
    bytes: Buffer,
    attributes: Attributes,
    replacing?: string,
  ): Promise<StoredObject | undefined> {
    const md5Hash = createHash('md5').update(bytes).digest('base64')
    const boundary = randomUUID()
    const part = (type: string): string => `--${boundary}\r\nContent-Type: ${type}\r\n\r\n`
    const resource = JSON.stringify({ ...attributes, name, md5Hash })
    const head = `${part('application/json; charset=UTF-8')}${resource}\r\n${part(attributes.contentType ?? 'application/octet-stream')}`
    const answer = await this.#request(
      this.connection.uploadRoot + this.#path(),
      { uploadType: 'multipart', name, ifGenerationMatch: replacing },
      {
        method: 'POST',
        headers: { 'content-type': `multipart/related; boundary=${boundary}` },
        body: Buffer.concat([Buffer.from(head), bytes, Buffer.from(`\r\n--${boundary}--\r\n`)]),
      },
    )
    if (answer.status !== 412) return this.#object(answer)
    // The object in the way may be our own first attempt, whose answer was lost.
    const present = answer.wasRetried ? await this.describe(name) : undefined
    return present?.md5Hash === md5Hash ? present : undefined
  }

  /** The server makes the copy, and needs several calls for a large object. */
  async copy({ name, generation }: StoredObject, to: string, attributes: Attributes): Promise<StoredObject> {
    const path = `${this.#path(name)}/rewriteTo/b/${this.#bucket}/o/${encodeURIComponent(to)}`
    const body = Buffer.from(JSON.stringify(attributes))
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body }
    for (let rewriteToken: string | undefined; ;) {
      const answer = await this.#send(path, { sourceGeneration: generation, rewriteToken }, request)
      if (answer.status === 404) throw this.changed(name)
      const progress = this.#parse<{ resource?: StoredObject; rewriteToken?: string }>(
        answer,
        (value) => value.resource ?? value.rewriteToken,
      )
      if (progress.resource) return progress.resource
      rewriteToken = progress.rewriteToken
    }
  }

  /** False if another object has taken its place, which then stays. */
  async delete({ name, generation }: StoredObject): Promise<boolean> {
    const answer = await this.#send(this.#path(name), { ifGenerationMatch: generation }, { method: 'DELETE' })
    if (![200, 204, 404, 412].includes(answer.status)) throw this.#refusal(answer)
    return answer.status !== 412
  }

  changed(name: string): Error {
    return this.connection.service.failure(
      'says that someone else changed an object while it was in use',
      name,
    )
  }

  #matches(checksums: Checksums, bytes: Buffer): boolean {
    const verifier = verifierOf(checksums, this.connection.newCrc)
    verifier.update(bytes)
    return verifier.matches()
  }

  /** A checksum covers the whole object, so a range can be verified only along with all the others. */
  #verifyRange(name: string, start: number, { status, headers, body }: Answer): void {
    const earlier = this.#partlyRead.get(name)
    if (start !== 0 && start !== earlier?.position) return
    const verifier =
      earlier && start !== 0
        ? earlier.verifier
        : verifierOf(checksumsIn(headers['x-goog-hash']), this.connection.newCrc)
    verifier.update(body)
    const position = start + body.length
    this.#partlyRead.set(name, { position, verifier })
    if (status === 206 && !headers['content-range']?.endsWith(`/${position}`)) return
    this.#partlyRead.delete(name)
    if (!verifier.matches()) throw this.#damaged(name)
  }

  #damaged(name: string): Error {
    return this.connection.service.failure("sent bytes that do not match the object's checksum", name)
  }

  #path(name?: string): string {
    return `/b/${this.#bucket}/o${name === undefined ? '' : `/${encodeURIComponent(name)}`}`
  }

  async #media(name: string, query: Query, headers?: WebRequest['headers']): Promise<Answer> {
    // Without this header, the service decompresses what is stored as gzip.
    const request = { headers: { 'accept-encoding': 'gzip', ...headers } }
    return this.#request((await this.#findApiRoot()) + this.#path(name), { alt: 'media', ...query }, request)
  }

  async #send(path: string, query: Query, request?: Request): Promise<Answer> {
    return this.#request((await this.#findApiRoot()) + path, query, request)
  }

  /** The first root at which the bucket can be listed. Until one works, none is remembered. */
  async #findApiRoot(): Promise<string> {
    const { apiRoots } = this.connection
    if (this.#apiRoot || apiRoots.length === 1) return this.#apiRoot ?? apiRoots[0]!
    for (const root of apiRoots) {
      const { status } = await this.#request(root + this.#path(), { delimiter: '/', maxResults: '1' })
      if (status === 200) return (this.#apiRoot = root)
    }
    return apiRoots[0]!
  }

  async #request(address: string, query: Query, request?: Request): Promise<Answer> {
    const url = new URL(address)
    url.search = Object.entries({ ...query, userProject: this.#userProject })
      .flatMap(([key, value]) => (value ? [`${key}=${encodeURIComponent(value)}`] : []))
      .join('&')
    const answer = await this.connection.service.send({ ...request, url })
    return query.alt === 'media' && answer.status < 300 ? answer : decoded(answer)
  }

  #object(answer: Answer): StoredObject {
    return this.#parse<StoredObject>(answer, ({ generation, size }) => generation && Number(size) >= 0)
  }

  #parse<Shape>(answer: Answer, isExpected: (value: Partial<Shape>) => unknown): Shape {
    if (answer.status !== 200) throw this.#refusal(answer)
    return this.connection.service.parse(answer, isExpected)
  }

  #refusal(answer: Answer): Error {
    const problems: Record<number, string> = {
      401: 'rejected the credentials, or got none',
      403: 'denied access',
      404: `has no bucket "${this.#bucket}"`,
      429: 'says that the rate limit is reached',
    }
    const { status } = answer
    const message = jsonIn<{ error: { message?: unknown } }>(answer)?.error?.message
    const said = typeof message === 'string' ? `${status}: ${message}` : String(status)
    return this.connection.service.failure(problems[status] ?? 'answered with an error', said)
  }
}

function isGzipped({ headers }: Answer): boolean {
  return headers['content-encoding'] === 'gzip'
}

/** A body that cannot be decompressed stays as it is, and then fails its checksum or its parsing. */
async function decoded(answer: Answer): Promise<Answer> {
  if (!isGzipped(answer)) return answer
  return { ...answer, body: await promisify(gunzip)(answer.body).catch(() => answer.body) }
}
