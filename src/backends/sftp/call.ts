import type { FileStats } from '../../fs/file-system.js'
import { fsError, type ErrorCode } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { Entry, Find } from './lookup.js'
import { isRefusal, STATUS } from './refusal.js'
import type { Session } from './session.js'

interface Connected {
  readonly session: Session
  readonly find: Find
}

type Existing = Entry & { readonly stats: FileStats }

/** One operation on one path, over one connection. */
export class Call {
  readonly session: Session
  readonly operation: string
  readonly path: AbsolutePath
  readonly #find: Find

  constructor({ session, find }: Connected, operation: string, path: AbsolutePath) {
    this.session = session
    this.#find = find
    this.operation = operation
    this.path = path
  }

  /** A call for the operation's second path, such as the destination of a rename. */
  at(path: AbsolutePath): Call {
    return new Call({ session: this.session, find: this.#find }, this.operation, path)
  }

  error(code: ErrorCode, cause?: string): Error {
    return fsError(code, this.operation, this.path, cause)
  }

  find({ follow }: { follow: boolean }): Promise<Entry> {
    return this.#find(this.path, this.operation, follow)
  }

  async existing(how: { follow: boolean }): Promise<Existing> {
    const { stats, ...entry } = await this.find(how)
    if (!stats) throw this.error('ENOENT')
    return { ...entry, stats }
  }

  /** Fails with `EEXIST` if anything is there already. */
  async create(make: (remote: string) => Promise<void>): Promise<string> {
    const { remote, stats } = await this.find({ follow: false })
    if (stats) throw this.error('EEXIST')
    await make(remote).catch((error: unknown) => this.explainCreation(error))
    return remote
  }

  /** SFTP has no status for "exists", so this looks again in case someone else has just made the entry. */
  async explainCreation(error: unknown): Promise<never> {
    const wasOvertaken = isRefusal(error, STATUS.failure) && (await this.find({ follow: false })).stats
    throw wasOvertaken ? this.error('EEXIST') : error
  }
}
