import { gcsFs } from '../../src/backends/gcs/gcs-fs.js'
import { DUMMY, GcsServer } from '../harness/gcs-server.js'
import { startProxy } from '../harness/loopback.js'
import { itKnowsTwoNames } from '../harness/two-names.js'

itKnowsTwoNames('one bucket at two endpoints', async () => {
  const server = await new GcsServer().start()
  const proxy = await startProxy(Number(new URL(server.url).port))
  const open = (prefix: string, apiEndpoint: string) =>
    gcsFs(`gs://bucket/${prefix}`, { apiEndpoint, ...DUMMY })
  const second = `http://127.0.0.1:${proxy.port}`
  return {
    one: open('p', server.url),
    alias: open('p', second),
    other: open('q', second),
    close: async () => {
      await proxy.close()
      await server.close()
    },
  }
})
