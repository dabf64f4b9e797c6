import { scratch } from '../harness/scratch.js'
import { startSftpServer } from '../harness/sftp-server.js'

export default async function startForDocs() {
  const { url, password, options, close } = await startSftpServer()
  return { env: { SFTP_URL: url(scratch()), SFTP_PASSWORD: password, SFTP_HOST_KEY: options.hostKey }, close }
}
