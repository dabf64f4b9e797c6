import { STATUS_CODES, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http'
import { posix } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { lookup } from 'mrmime'
import { readRange } from '../fs/chunks.js'
import type { Location } from '../fs/file-system.js'
import { messageOf } from '../support/errors.js'
import { byteRange, type ByteRange } from './byte-range.js'
import { route, type FoundFile } from './route.js'

const CHUNK = 1024 * 1024

/** Never rejects: what goes wrong is told to the client. */
export async function respond(
  directory: Location,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // Files change from step to step, and a later scenario may get the same port.
  response.setHeader('cache-control', 'no-store')
  try {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return sendStatus(response, 405, { allow: 'GET, HEAD' })
    const found = await route(directory, request.url ?? '')
    if ('file' in found) await sendFile(found.file, request, response)
    else if ('redirect' in found) sendStatus(response, 301, { location: found.redirect })
    else sendStatus(response, found.status)
  } catch (error) {
    if (response.headersSent) response.destroy()
    else sendStatus(response, 500, {}, messageOf(error))
  }
}

function sendStatus(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders = {},
  text = STATUS_CODES[status],
): void {
  const body = Buffer.from(`${text}\n`)
  response
    .writeHead(status, {
      ...headers,
      'content-type': 'text/plain; charset=utf-8',
      'content-length': body.length,
    })
    .end(body)
}

async function sendFile(file: FoundFile, { method, headers }: IncomingMessage, response: ServerResponse) {
  const { size } = file
  // No validator is sent, so none in If-Range can match.
  const range = method === 'GET' && !headers['if-range'] ? byteRange(headers.range, size) : undefined
  if (range === 'unsatisfiable') return sendStatus(response, 416, { 'content-range': `bytes */${size}` })
  const { start, end } = range ?? { start: 0, end: size }
  // Read before the status is sent, so that a file which cannot be read gets an error of its own.
  const first = await readExactly(file, { start, end: Math.min(end, start + (method === 'GET' ? CHUNK : 1)) })
  response.writeHead(range ? 206 : 200, {
    'content-type': contentType(file.name),
    'content-length': end - start,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
  })
  if (method === 'HEAD') return void response.end()
  await pipeline(async function* () {
    yield first
    for (let at = start + CHUNK; at < end; at += CHUNK)
      yield await readExactly(file, { start: at, end: Math.min(end, at + CHUNK) })
  }, response)
}

async function readExactly(file: FoundFile, { start, end }: ByteRange): Promise<Buffer> {
  const bytes = await readRange(file, start, end - start)
  if (bytes.length < end - start) throw new Error(`${file.name} shrank while it was being served.`)
  return bytes
}

function contentType(name: string): string {
  // mrmime looks in a plain object, where "x.constructor" finds a function.
  const type: unknown = lookup(posix.extname(name))
  if (typeof type !== 'string') return 'application/octet-stream'
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type
}
