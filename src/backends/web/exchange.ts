import { request as plainRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http'
import { request as secureRequest } from 'node:https'

export interface WebRequest {
  readonly url: URL
  readonly method?: string
  readonly headers?: Readonly<Record<string, string>>
  readonly body?: Buffer
}

export interface WebResponse {
  readonly status: number
  readonly headers: IncomingHttpHeaders
  readonly body: Buffer
}

const SLICE = 64 * 1024

/**
 * Sends one request and reads its whole answer. It follows no redirect and decodes nothing. `onProgress` gets
 * the count of bytes moved so far, without those of an error's body, so that endless errors still time out.
 */
export async function exchange(
  { url, method = 'GET', headers, body }: WebRequest,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
): Promise<WebResponse> {
  let moved = 0
  const request = (url.protocol === 'http:' ? plainRequest : secureRequest)(url, {
    method,
    headers: { ...headers, ...(body && { 'content-length': body.length }) },
    signal,
  })
  const sendFrom = (offset: number): void => {
    if (!body || offset >= body.length) return void request.end()
    request.write(body.subarray(offset, offset + SLICE), (error) => {
      if (error) return
      onProgress((moved += SLICE))
      sendFrom(offset + SLICE)
    })
  }
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request.on('response', resolve).on('error', reject)
    sendFrom(0)
  })
  const status = response.statusCode ?? 0
  const chunks: Buffer[] = []
  for await (const chunk of response as AsyncIterable<Buffer>) {
    chunks.push(chunk)
    if (status < 300) onProgress((moved += chunk.length))
  }
  // A refusal can come while the body is still being sent.
  if (!request.writableEnded) request.destroy()
  return { status, headers: response.headers, body: Buffer.concat(chunks) }
}
