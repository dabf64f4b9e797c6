import { join } from 'node:path'
import { DUMMY, GcsServer } from '../harness/gcs-server.js'
import { scratch, writeFiles } from '../harness/scratch.js'

export default async () => {
  const server = await new GcsServer().start()
  const keys = writeFiles(scratch(), { 'dummy.json': JSON.stringify(DUMMY.credentials) })
  const env = {
    GCS_BUCKET: server.bucket,
    GCS_ENDPOINT: server.url,
    GOOGLE_APPLICATION_CREDENTIALS: join(keys, 'dummy.json'),
    GOOGLE_CLOUD_PROJECT: DUMMY.projectId,
  }
  return { env, close: () => server.close() }
}
