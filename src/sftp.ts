export type { SftpOptions } from './backends/sftp/settings.js'
export { sftpFs } from './backends/sftp/sftp-fs.js'
