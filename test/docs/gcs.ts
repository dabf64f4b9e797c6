import { GcsServer } from '../harness/gcs-server.js'

export default async () => {
  const server = await new GcsServer().start()
  return { env: { GCS_BUCKET: server.bucket, GCS_ENDPOINT: server.url }, close: () => server.close() }
}
