import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Location } from '../fs/file-system.js'
import { respond } from './respond.js'

interface Served {
  /** Without a final slash. */
  readonly url: string
  readonly close: () => Promise<void>
}

const LOOPBACK = '127.0.0.1'

export async function serve(directory: Location): Promise<Served> {
  const server = createServer((request, response) => void respond(directory, request, response))
  // A step that has timed out may get here after its scenario's clean-up.
  server.listen(0, LOOPBACK).unref()
  await once(server, 'listening')
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
