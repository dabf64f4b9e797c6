import { posix } from 'node:path'
import type { FileStats } from '../../fs/file-system.js'
import { followPath, type DeadEnd, type View } from '../../fs/follow-path.js'
import { escapingLink, fsError } from '../../fs/fs-error.js'
import { awaiting, done, runAsync } from '../../fs/task.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { InputError } from '../../support/errors.js'
import { accepting, isRefusal, notUtf8, STATUS } from './refusal.js'
import type { Root } from './root.js'
import type { Session } from './session.js'
import type { Settings } from './settings.js'
import { lstat, readTarget } from './symlinks.js'
import { readDirectory } from './transfer.js'
import { mayBeUndecodable } from './undecodable.js'

/** Where a path leads. Its directory exists, and is inside the root. */
export interface Entry {
  /** Its path on the server, with no symlinks in it. */
  readonly remote: string
  /** The same path, relative to the filesystem's root. */
  readonly real: AbsolutePath
  readonly stats: FileStats | undefined
  /** The path ended in a symlink with an absolute target, which starts at the server's root and not at ours. */
  readonly isRebased: boolean
}

export type Find = (path: AbsolutePath, operation: string, follow: boolean) => Promise<Entry>

interface Walk {
  readonly remote: string
  readonly stats?: FileStats
  readonly obstacle?: DeadEnd
  readonly endsInAbsoluteLink?: boolean
}

interface RemoteStop {
  readonly remote: string
  readonly parent: RemoteStop | undefined
  readonly stats: FileStats | undefined
}

const DIRECTORY: FileStats = { kind: 'directory', size: 0 }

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
    const [rootStats, walk] = await Promise.all([this.#lstat(root), this.#walk(root, path, follow)])
    if (rootStats?.kind !== 'directory') {
      this.#plainRoot = undefined
      if (wasKnown) return this.inRoot(path, operation, follow)
      throw this.#noRoot()
    }
    this.#root.remote = root
    const inside = posix.relative(root, walk.remote)
    if (inside === '..' || inside.startsWith('../'))
      throw escapingLink(operation, path, `a symlink leads outside ${this.#settings.name}`)
    if (walk.obstacle) throw fsError(walk.obstacle, operation, path)
    return {
      remote: walk.remote,
      real: AbsolutePath.fromNormalized(`/${inside}`, 'posix'),
      stats: walk.remote === root ? rootStats : walk.stats,
      isRebased: root !== '/' && walk.endsInAbsoluteLink === true,
    }
  }

  /** Resolves from the server's own root, so the undo finds a file even after a symlinked root was repointed. */
  async onServer(path: AbsolutePath, operation: string, follow: boolean): Promise<Entry> {
    if (!path.toString().isWellFormed()) throw notUtf8()
    const { remote, stats, obstacle } = await this.#walk('/', path, follow)
    if (obstacle) throw fsError(obstacle, operation, path)
    const real = AbsolutePath.fromNormalized(remote, 'posix')
    return { remote, real, stats: remote === '/' ? await this.#lstat(remote) : stats, isRebased: false }
  }

  async #walk(root: string, path: AbsolutePath, follow: boolean): Promise<Walk> {
    const session = this.#session
    const answers = new Map<string, Promise<FileStats | undefined>>()
    let [lastVisited, endsInAbsoluteLink] = [root, false]
    const statsAt = async (remote: string, ahead: readonly string[]): Promise<FileStats | undefined> => {
      lastVisited = remote
      // The server may refuse to describe the directories above the root, so it is not asked.
      if (`${root}/`.startsWith(`${remote}/`)) return DIRECTORY
      if (!answers.has(remote)) this.#lookAhead(remote, ahead, answers)
      return answers.get(remote)
    }
    const view: View<RemoteStop> = {
      root: () => done({ remote: '/', parent: undefined, stats: DIRECTORY }),
      *child(parent, name, ahead) {
        const remote = posix.join(parent.remote, name)
        return { remote, parent, stats: yield* awaiting(statsAt(remote, ahead)) }
      },
      *target(link, ahead) {
        const target = yield* awaiting(readTarget(session, link.remote, link.stats!))
        endsInAbsoluteLink ||= ahead.length === 0 && target.startsWith('/')
        return target
      },
    }
    const whole = AbsolutePath.fromNormalized(root, 'posix').descendant(path.names)
    const end = await runAsync(followPath(view, whole, follow))
    return typeof end === 'string' ? { remote: lastVisited, obstacle: end } : { ...end, endsInAbsoluteLink }
  }

  /** Saves round trips by asking at once about `remote` and every name after it, up to the next `..`. */
  #lookAhead(remote: string, ahead: readonly string[], answers: Map<string, Promise<unknown>>): void {
    for (const name of ['.', ...ahead.slice(ahead.lastIndexOf('..') + 1).reverse()]) {
      remote = posix.join(remote, name || '.')
      if (answers.has(remote)) continue
      const stats = this.#lstat(remote)
      // An answer beyond a symlink or a dead end is never awaited, so its failure must not go unhandled.
      stats.catch(() => undefined)
      answers.set(remote, stats)
    }
  }

  async #lstat(remote: string): Promise<FileStats | undefined> {
    try {
      return await lstat(this.#session, remote)
    } catch (error) {
      const isMissing = isRefusal(error, STATUS.missing)
      if (!isMissing && !isRefusal(error, STATUS.denied)) throw error
      if (await this.#isHiddenAboveRoot(remote)) return DIRECTORY
      if (!isMissing) throw error
      if (await this.#isListedOnly(remote)) throw notUtf8()
      return undefined
    }
  }

  /** Some servers show a user nothing above their own directory. */
  async #isHiddenAboveRoot(remote: string): Promise<boolean> {
    return this.#root.isBeneath(remote) && (await this.#lstat(this.#root.remote)) !== undefined
  }

  /** A name that is not UTF-8 is listed with replacement characters, and cannot be found under that spelling. */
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

  /** The code is not `ENOENT`, or a mistyped address would pass every check that a file is absent. */
  #noRoot(): Error {
    return new InputError(
      `${this.#settings.name} is not a directory on the server, so it cannot be the root.`,
    )
  }
}
