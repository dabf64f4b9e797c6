import { createHash, randomUUID } from 'node:crypto'
import type { WebRequest } from '../web/exchange.js'
import { jsonIn, type Answer } from '../web/web-service.js'
import type { Connection } from './connection.js'
import type { Attributes, StoredObject } from './stored-object.js'

export interface Listing {
  readonly items: StoredObject[]
  readonly prefixes: string[]
}

type Query = Record<string, string | undefined>

/** The generation that stands for "no object", in a precondition. */
export const NO_OBJECT = '0'

/** The calls of the JSON API on one bucket's objects. */
export class BucketApi {
  readonly #bucket: string
  readonly #connect: () => Connection
  #connection: Connection | undefined

  constructor(bucket: string, connect: () => Connection) {
    this.#bucket = bucket
    this.#connect = connect
  }

  get connection(): Connection {
    return (this.#connection ??= this.#connect())
  }

  /** One level beneath a prefix: all of it, or at least `enough` entries if it has that many. */
  async list(prefix: string, enough = Infinity): Promise<Listing> {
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
    return { items, prefixes: [...prefixes] }
  }

  /** Undefined is also the answer for a missing bucket, which only a listing tells apart. */
  async describe(name: string): Promise<StoredObject | undefined> {
    const answer = await this.#send(this.#path(name), {})
    return answer.status === 404 ? undefined : this.#object(answer)
  }

  /** The bytes as they are stored. */
  async download({ name, generation }: StoredObject): Promise<Buffer> {
    const answer = await this.#media(name, { generation })
    if (answer.status === 404) throw this.changed(name)
    if (answer.status !== 200) throw this.#refusal(answer)
    return answer.body
  }

  /** Undefined unless one request settles it: the object is there, is not compressed and reaches that far. */
  async downloadRange(name: string, start: number, length: number): Promise<Buffer | undefined> {
    const answer = await this.#media(name, {}, { range: `bytes=${start}-${start + length - 1}` })
    const { status, headers, body } = answer
    if (status === 404 || status === 416) return undefined
    if (status !== 200 && status !== 206) throw this.#refusal(answer)
    if ([headers['content-encoding'], headers['x-goog-stored-content-encoding']].includes('gzip'))
      return undefined
    return status === 206 ? body : body.subarray(start, start + length)
  }

  /** False if the object there is not of the generation `replacing`. */
  async upload(name: string, bytes: Buffer, attributes: Attributes, replacing?: string): Promise<boolean> {
    const md5Hash = createHash('md5').update(bytes).digest('base64')
    const boundary = randomUUID()
    const part = (type: string): string => `--${boundary}\r\nContent-Type: ${type}\r\n\r\n`
    const resource = JSON.stringify({ ...attributes, name, md5Hash })
    const head = `${part('application/json; charset=UTF-8')}${resource}\r\n${part(attributes.contentType ?? 'application/octet-stream')}`
    const answer = await this.#send(
      `/upload${this.#path()}`,
      { uploadType: 'multipart', name, ifGenerationMatch: replacing },
      {
        method: 'POST',
        headers: { 'content-type': `multipart/related; boundary=${boundary}` },
        body: Buffer.concat([Buffer.from(head), bytes, Buffer.from(`\r\n--${boundary}--\r\n`)]),
      },
    )
    // What is in the way may be our own first attempt, whose answer was lost.
    if (answer.status === 412) return answer.wasRetried && (await this.describe(name))?.md5Hash === md5Hash
    this.#object(answer)
    return true
  }

  /** On the server, which takes several calls for a large object. */
  async copy({ name, generation }: StoredObject, to: string, attributes: Attributes): Promise<void> {
    const path = `${this.#path(name)}/rewriteTo/b/${this.#bucket}/o/${encodeURIComponent(to)}`
    const body = Buffer.from(JSON.stringify(attributes))
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body }
    for (let rewriteToken: string | undefined; ;) {
      const answer = await this.#send(path, { sourceGeneration: generation, rewriteToken }, request)
      if (answer.status === 404) throw this.changed(name)
      const progress = this.#parse<{ done: boolean; rewriteToken?: string }>(
        answer,
        (value) => value.done || value.rewriteToken,
      )
      if (progress.done) return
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

  #path(name?: string): string {
    return `/storage/v1/b/${this.#bucket}/o${name === undefined ? '' : `/${encodeURIComponent(name)}`}`
  }

  #media(name: string, query: Query, headers?: WebRequest['headers']): Promise<Answer> {
    // Without this header, the service decompresses what is stored as gzip.
    return this.#send(
      this.#path(name),
      { alt: 'media', ...query },
      { headers: { 'accept-encoding': 'gzip', ...headers } },
    )
  }

  #send(path: string, query: Query, request?: Omit<WebRequest, 'url'>): Promise<Answer> {
    const { service, endpoint } = this.connection
    const url = new URL(endpoint + path)
    url.search = Object.entries(query)
      .flatMap(([key, value]) => (value ? [`${key}=${encodeURIComponent(value)}`] : []))
      .join('&')
    return service.send({ ...request, url })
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
