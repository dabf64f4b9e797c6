import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'

/** A TCP server on a free loopback port. */
export async function listen(accept: (socket: Socket) => void) {
  const sockets = new Set<Socket>()
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket)
    accept(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const drop = (): void => sockets.forEach((socket) => socket.destroy())
  return {
    port: (server.address() as AddressInfo).port,
    /** Cuts every connection, and goes on listening. */
    drop,
    close: async (): Promise<void> => {
      drop()
      await once(server.close(), 'close')
    },
  }
}

/** Passes connections on to a loopback port, as a slow or failing network would. */
export async function startProxy(port: number, roundTripMs = 0) {
  const faults = { silent: false, dropping: false }
  const relay = (from: Socket, to: Socket): void => {
    const later = (action: () => unknown) =>
      roundTripMs > 0 ? setTimeout(action, roundTripMs / 2) : action()
    from.on('data', (data) => {
      if (faults.dropping) from.destroy()
      else if (!faults.silent) later(() => to.write(data))
    })
    from.on('close', () => later(() => to.destroy()))
  }
  const proxy = await listen((client) => {
    const server = connect({ host: '127.0.0.1', port, noDelay: true }).on('error', () => undefined)
    relay(client, server)
    relay(server, client)
  })
  return { ...proxy, faults }
}
