export type { SftpOptions } from './fs/backends/sftp/settings.js'
export { sftpFs } from './fs/backends/sftp/sftp-fs.js'
