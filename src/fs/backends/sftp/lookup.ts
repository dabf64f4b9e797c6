import { posix } from 'node:path'
import { AbsolutePath } from '../../../path/absolute-path.js'
import { InputError } from '../../../support/errors.js'
import type { FileStats } from '../../file-system.js'
import { fsError } from '../../fs-error.js'
import { statsFrom } from './attributes.js'
import { accepting, STATUS } from './refusal.js'
import type { Session } from './session.js'
import type { Settings } from './settings.js'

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

interface Walk {
  readonly remote: string
  readonly stats?: FileStats
  readonly obstacle?: 'ENOENT' | 'ENOTDIR' | 'ELOOP'
  readonly endsInAbsoluteLink?: boolean
}

const MAX_LINK_HOPS = 40

const namesIn = (path: string): string[] => path.split('/').filter((name) => name !== '' && name !== '.')

/**
 * Resolves paths name by name, because a server gives one status for a missing file, a file in place of a
 * directory and a loop of links, and would follow a link out of the root. Without links it takes one round trip.
 */
export class Lookup {
  readonly #session: Session
  readonly #settings: Settings
  #home: Promise<string> | undefined
  /** Set once the root is known to be reached without a link, which could be pointed elsewhere at any time. */
  #plainRoot: string | undefined

  constructor(session: Session, settings: Settings) {
    this.#session = session
    this.#settings = settings
  }

  async find(path: AbsolutePath, operation: string, follow: boolean): Promise<Entry> {
    if (!path.toString().isWellFormed())
      throw fsError('ENOTSUP', operation, path, `${this.#settings.name} takes only names in UTF-8`)
    const wasKnown = this.#plainRoot !== undefined
    const root = this.#plainRoot ?? (await this.#findRoot())
    const [rootStats, walk] = await Promise.all([this.#lstat(root), this.#walk(root, path.names, follow)])
    if (rootStats?.kind !== 'directory') {
      this.#plainRoot = undefined
      if (wasKnown) return this.find(path, operation, follow)
      throw this.#noRoot()
    }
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

  #lstat(remote: string): Promise<FileStats | undefined> {
    return this.#session.lstat(remote).then(statsFrom, accepting(STATUS.missing))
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
