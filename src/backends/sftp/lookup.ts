import { posix } from 'node:path'
import { MAX_LINK_HOPS, type FileStats } from '../../fs/file-system.js'
import { fsError } from '../../fs/fs-error.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { InputError } from '../../support/errors.js'
import { statsFrom } from './attributes.js'
import { accepting, isRefusal, notUtf8, STATUS } from './refusal.js'
import type { Root } from './root.js'
import type { Session } from './session.js'
import type { Settings } from './settings.js'
import { readDirectory } from './transfer.js'
import { mayBeUndecodable } from './undecodable.js'

/** Where a path leads. Its directory exists, and is inside the root. */
export interface Entry {
  /** The server's name for it, free of links. */
  readonly remote: string
  /** The same, from the root. */
  readonly real: AbsolutePath
  readonly stats: FileStats | undefined
  /** The last name was a link to an absolute path, which reads differently from the root than on the server. */
  readonly isRebased: boolean
}

export type Find = (path: AbsolutePath, operation: string, follow: boolean) => Promise<Entry>

interface Walk {
  readonly remote: string
  readonly stats?: FileStats
  readonly obstacle?: 'ENOENT' | 'ENOTDIR' | 'ELOOP'
  readonly endsInAbsoluteLink?: boolean
}

const namesIn = (path: string): string[] => path.split('/').filter((name) => name !== '' && name !== '.')

/**
 * Resolves paths name by name, because a server gives one status for a missing file, a file in place of a
 * directory and a loop of links, and would follow a link out of the root. Without links it takes one round trip.
 */
export class Lookup {
  readonly #session: Session
  readonly #settings: Settings
  readonly #root: Root
  #home: Promise<string> | undefined
  /** Set once the root is known to be reached without a link, which could be pointed elsewhere at any time. */
  #plainRoot: string | undefined

  constructor(session: Session, settings: Settings, root: Root) {
    this.#root = root
    this.#session = session
    this.#settings = settings
  }

  async inRoot(path: AbsolutePath, operation: string, follow: boolean): Promise<Entry> {
    if (!path.toString().isWellFormed()) throw notUtf8()
    const wasKnown = this.#plainRoot !== undefined
    const root = this.#plainRoot ?? (await this.#findRoot())
    const [rootStats, walk] = await Promise.all([this.#lstat(root), this.#walk(root, path.names, follow)])
    if (rootStats?.kind !== 'directory') {
      this.#plainRoot = undefined
      if (wasKnown) return this.inRoot(path, operation, follow)
      throw this.#noRoot()
    }
    this.#root.remote = root
    const inside = posix.relative(root, walk.remote)
    if (inside === '..' || inside.startsWith('../'))
      throw fsError('EACCES', operation, path, `a symlink leads outside ${this.#settings.name}`)
    if (walk.obstacle) throw fsError(walk.obstacle, operation, path)
    return {
      remote: walk.remote,
      real: AbsolutePath.fromNormalized(`/${inside}`, 'posix'),
      stats: walk.remote === root ? rootStats : walk.stats,
      isRebased: root !== '/' && walk.endsInAbsoluteLink === true,
    }
  }

  /** For a whole path, which stays what it is when the root is a link and is pointed elsewhere. */
  async onServer(path: AbsolutePath, operation: string, follow: boolean): Promise<Entry> {
    if (!path.toString().isWellFormed()) throw notUtf8()
    const { remote, stats, obstacle } = await this.#walk('/', path.names, follow)
    if (obstacle) throw fsError(obstacle, operation, path)
    return { remote, real: AbsolutePath.fromNormalized(remote, 'posix'), stats, isRebased: false }
  }

  async #walk(root: string, names: string[], follow: boolean): Promise<Walk> {
    let [remote, left, hops, endsInAbsoluteLink] = [root, names, 0, false]
    while (left.length > 0) {
      if (left[0] === '..') {
        ;[remote, left] = [posix.dirname(remote), left.slice(1)]
        continue
      }
      for (const step of this.#lookAhead(remote, left)) {
        const stats = await step.stats
        left = left.slice(1)
        const isLast = left.length === 0
        if (stats?.kind === 'symlink' && (follow || !isLast)) {
          if (++hops > MAX_LINK_HOPS) return { remote, obstacle: 'ELOOP' }
          const target = await this.#session.ask<string>((sftp, reply) => sftp.readlink(step.remote, reply))
          left = [...namesIn(target), ...left]
          if (target.startsWith('/')) {
            // What lies above the root may be closed to the user.
            const known = namesIn(root).every((name, index) => left[index] === name) ? root : '/'
            ;[remote, left] = [known, left.slice(namesIn(known).length)]
            endsInAbsoluteLink ||= isLast
          }
          break
        }
        remote = step.remote
        if (isLast) return { remote, stats, endsInAbsoluteLink }
        if (stats?.kind !== 'directory') return { remote, obstacle: stats ? 'ENOTDIR' : 'ENOENT' }
      }
    }
    return { remote, stats: await this.#lstat(remote) }
  }

  /** Asks about every name up to the next `..` at once. The answers beyond a link or an obstacle go unread. */
  #lookAhead(from: string, names: string[]) {
    const run = names.includes('..') ? names.slice(0, names.indexOf('..')) : names
    let remote = from
    return run.map((name) => {
      remote = remote === '/' ? `/${name}` : `${remote}/${name}`
      const stats = this.#lstat(remote)
      stats.catch(() => undefined)
      return { remote, stats }
    })
  }

  async #lstat(remote: string): Promise<FileStats | undefined> {
    try {
      return statsFrom(await this.#session.lstat(remote))
    } catch (error) {
      const isMissing = isRefusal(error, STATUS.missing)
      if (!isMissing && !isRefusal(error, STATUS.denied)) throw error
      if (await this.#isHiddenAboveRoot(remote)) return { kind: 'directory', size: 0 }
      if (!isMissing) throw error
      if (await this.#isListedOnly(remote)) throw notUtf8()
      return undefined
    }
  }

  /** Some servers show a user nothing above their own directory. */
  async #isHiddenAboveRoot(remote: string): Promise<boolean> {
    return this.#root.isBeneath(remote) && (await this.#lstat(this.#root.remote)) !== undefined
  }

  /** A name that was not UTF-8 is listed, and then not found under the name that the listing gave. */
  async #isListedOnly(remote: string): Promise<boolean> {
    const { dir, base } = posix.parse(remote)
    if (!mayBeUndecodable(base)) return false
    const entries = await readDirectory(this.#session, dir).catch(accepting(STATUS.missing))
    return entries?.some(({ name }) => name === base) ?? false
  }

  async #findRoot(): Promise<string> {
    const realpath = (remote: string): Promise<string> =>
      this.#session.ask<string>((sftp, reply) => sftp.realpath(remote, reply))
    const [first, ...rest] = namesIn(this.#settings.directory)
    const given =
      first === '~' ? posix.join(await (this.#home ??= realpath('.')), ...rest) : this.#settings.directory
    const real = await realpath(given).catch(accepting(STATUS.missing))
    if (real === undefined) throw this.#noRoot()
    const root = posix.resolve('/', real)
    if (root === given) this.#plainRoot = root
    return root
  }

  /** Not `ENOENT`: a mistyped address would pass every check that a file is absent. */
  #noRoot(): Error {
    return new InputError(
      `${this.#settings.name} is not a directory on the server, so it cannot be the root.`,
    )
  }
}
