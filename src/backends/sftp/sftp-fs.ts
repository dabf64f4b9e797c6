import type { FileSystem, Operations } from '../../fs/file-system.js'
import { codeOf } from '../../support/errors.js'
import { SharedStorage } from '../shared-storage.js'
import { Call } from './call.js'
import { logIn } from './log-in.js'
import { Lookup } from './lookup.js'
import { sftpOperations } from './operations.js'
import { Refusal, toFsError } from './refusal.js'
import { Root } from './root.js'
import { Session } from './session.js'
import { settingsFrom, type SftpOptions } from './settings.js'

interface Connection {
  readonly session: Session
  readonly lookup: Lookup
}

const TRAITS = { flavor: 'posix', concurrency: 256 } as const

/**
 * A directory on an SFTP server, as in `sftp://user@host:22/dir`. No path or symlink leads out of it.
 * It connects on first use, and needs the package `ssh2`.
 */
export function sftpFs(address: string | URL, options: SftpOptions = {}): FileSystem {
  const settings = settingsFrom(address, options)
  const { name, account } = settings
  const root = new Root(settings.directory)
  let connecting: Promise<Connection> | undefined
  let current: Connection | undefined

  async function connect(): Promise<Connection> {
    try {
      const session = new Session(await logIn(settings))
      return (current = { session, lookup: new Lookup(session, settings, root) })
    } finally {
      connecting = undefined
    }
  }

  async function close(): Promise<void> {
    await connecting?.catch(() => undefined)
    current?.session.close()
    current = undefined
  }

  /** Runs `work` again on a new connection if the old one turns out to have dropped while it was idle. */
  async function connected<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    if (current?.session.isOpen) {
      const [{ session }, start] = [current, performance.now()]
      try {
        return await work(current)
      } catch (error) {
        if (!droppedWhileIdle(error, start - session.lastAnswerAt, settings.timeout)) throw error
      }
    }
    return work(current?.session.isOpen ? current : await (connecting ??= connect()))
  }

  const operationsBy = (find: 'inRoot' | 'onServer'): Operations =>
    sftpOperations((operation, path, act) =>
      connected(({ session, lookup }) =>
        act(new Call({ session, find: lookup[find].bind(lookup) }, operation, path)),
      ).catch((error: unknown) => {
        throw error instanceof Refusal ? toFsError(error, name, operation, path) : error
      }),
    )

  return SharedStorage.at(account, { ...TRAITS, name: account }).adopt(
    { ...TRAITS, name, ...operationsBy('inRoot'), close },
    { operations: operationsBy('onServer'), wholePath: (path) => root.wholePath(path), covers: () => true },
  )
}

/**
 * `idleMs` is negative if the server has answered since the operation began. Every operation begins by looking up its
 * path, so one that got no answer has changed nothing and is safe to repeat. A firewall drops an idle connection
 * without a word, so silence counts too, but only after a pause: otherwise a hung server would cost two timeouts.
 */
function droppedWhileIdle(error: unknown, idleMs: number, timeout: number): boolean {
  const code = codeOf(error)
  return (code === 'ECONNRESET' && idleMs >= 0) || (code === 'ETIMEDOUT' && idleMs > timeout)
}
