import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'

export interface Call {
  method: string
  url: URL
  headers: IncomingHttpHeaders
  body: Buffer
}

export interface Reply {
  status: number
  headers?: Record<string, string>
  /** Anything but bytes is sent as JSON. */
  body?: unknown
}

/**
 * `silent` and `drop` come before the call takes effect, and `lose` after it. `stall` and `cut` send half of
 * the answer; `trickle` sends it in ten pieces, 100 ms apart.
 */
export type Fault = Reply | 'silent' | 'drop' | 'lose' | 'stall' | 'cut' | 'trickle'

/** A loopback server that records its calls and can be made to misbehave. */
export abstract class ApiServer {
  readonly calls: Call[] = []
  fault: (call: Call) => Fault | undefined | false = () => undefined
  /** Milliseconds before each answer. */
  latency: () => number = () => 0
  /** As a proxy may, compress each answer whose request allows it. */
  compresses = false
  mostAtOnce = 0
  host = ''
  #open = 0
  readonly #server = createServer((request, response) => {
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.#open)
    const { method = '', headers } = request
    void buffer(request)
      .then((body) => this.#serve({ method, headers, body, url: new URL(this.url + request.url) }, response))
      .catch((error) => response.writeHead(418).end(JSON.stringify({ message: String(error) })))
      .finally(() => this.#open--)
  })

  protected abstract answer(call: Call): Reply

  get url(): string {
    return `http://${this.host}`
  }

  async start(port = 0): Promise<this> {
    await once(this.#server.listen(port, '127.0.0.1'), 'listening')
    this.host = `127.0.0.1:${(this.#server.address() as AddressInfo).port}`
    return this
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve))
    this.#server.closeAllConnections()
    await closed
  }

  /** For the next few calls that match. */
  failNext(times: number, fault: Fault, matches: (call: Call) => boolean = () => true): void {
    this.fault = (call) => matches(call) && times-- > 0 && fault
  }

  async #serve(call: Call, response: ServerResponse): Promise<unknown> {
    this.calls.push(call)
    const fault = this.fault(call)
    const pause = this.latency()
    if (pause > 0) await sleep(pause)
    if (fault === 'silent') return undefined
    if (fault === 'drop') return response.destroy()
    const { status, headers, body = Buffer.alloc(0) } = typeof fault === 'object' ? fault : this.answer(call)
    if (fault === 'lose') return response.destroy()
    const plain = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body))
    const isCompressed = this.compresses && call.headers['accept-encoding']?.includes('gzip')
    const bytes = isCompressed ? gzipSync(plain) : plain
    if (isCompressed) response.setHeader('content-encoding', 'gzip')
    const type = Buffer.isBuffer(body) ? {} : { 'content-type': 'application/json; charset=UTF-8' }
    response.writeHead(status, { ...type, ...headers, 'content-length': bytes.length })
    if (fault === 'stall' || fault === 'cut')
      return response.write(bytes.subarray(0, bytes.length / 2), () => fault === 'cut' && response.destroy())
    if (fault !== 'trickle') return response.end(bytes)
    for (let at = 0, step = Math.ceil(bytes.length / 10); at < bytes.length; at += step) {
      await sleep(100)
      response.write(bytes.subarray(at, at + step))
    }
    return response.end()
  }
}

/** The error with which the work fails. */
export function failureOf(work: Promise<unknown>): Promise<Error & { code?: string }> {
  return work.then(
    (value) => Promise.reject(new Error(`It should have failed, but gave ${JSON.stringify(value)}.`)),
    (error) => error,
  )
}
