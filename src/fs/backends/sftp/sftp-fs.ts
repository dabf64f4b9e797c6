import type { FileSystem } from '../../file-system.js'
import { Call, type Connected } from './call.js'
import { logIn } from './log-in.js'
import { Lookup } from './lookup.js'
import { sftpOperations } from './operations.js'
import { Refusal, toFsError } from './refusal.js'
import { Session } from './session.js'
import { settingsFrom, type SftpOptions } from './settings.js'

const CONCURRENCY = 256

/**
 * A directory on an SFTP server, as in `sftp://user@host:22/dir`. No path or symlink leads out of it.
 * It connects on first use, and needs the package `ssh2`.
 */
export function sftpFs(address: string | URL, options: SftpOptions = {}): FileSystem {
  const settings = settingsFrom(address, options)
  const { name } = settings
  let connecting: Promise<Connected> | undefined
  let current: Connected | undefined

  async function connect(): Promise<Connected> {
    try {
      const session = new Session(await logIn(settings))
      return (current = { session, lookup: new Lookup(session, settings) })
    } finally {
      connecting = undefined
    }
  }

  const operations = sftpOperations(async (operation, path, act) => {
    const connected = current?.session.isOpen ? current : await (connecting ??= connect())
    try {
      return await act(new Call(connected, operation, path))
    } catch (error) {
      throw error instanceof Refusal ? toFsError(error, name, operation, path) : error
    }
  })

  return {
    ...operations,
    name,
    flavor: 'posix',
    concurrency: CONCURRENCY,
    async close() {
      await connecting?.catch(() => undefined)
      current?.session.close()
      current = undefined
    },
  }
}
