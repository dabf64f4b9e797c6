import { WRITE_OPERATIONS, type FileStats, type FileSystem, type Operations } from '../../fs/file-system.js'
import { fsError, notAFile } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { ignoring } from '../../support/errors.js'
import { nameFromBytes } from '../../text/raw-names.js'
import { CONCURRENCY, RepositoryApi } from './api.js'
import { lookUp } from './look-up.js'
import { settingsFrom } from './settings.js'
import { Snapshot } from './snapshot.js'

export interface GithubOptions {
  /** A tag or a commit's hash. A branch is refused, because it moves. */
  readonly ref: string
  /** Gives access to a private repository, and a higher rate limit. It is sent only to the API's host. */
  readonly token?: string | undefined
  /** The root of the REST API. By default it follows from the repository's address. */
  readonly apiUrl?: string | undefined
  /** How many milliseconds of silence fail a request, retries included. 4000 by default. */
  readonly timeout?: number | undefined
}

/** The files of a repository, as `https://github.com/owner/repo`, at a tag or a commit. Read-only. */
export function githubFs(address: string, options: GithubOptions): FileSystem {
  const settings = settingsFrom(address, options)
  const { name } = settings
  const snapshot = new Snapshot(new RepositoryApi(settings), settings.ref)

  async function statsAt(path: AbsolutePath, follow: boolean): Promise<FileStats | undefined> {
    const found = await lookUp(snapshot, follow ? 'stat' : 'lstat', path, { follow }).catch(
      ignoring('ENOENT', 'ENOTDIR'),
    )
    return found && { ...found.entry.stats }
  }

  async function bytesAt(path: AbsolutePath): Promise<Buffer> {
    const { entry } = await lookUp(snapshot, 'read', path)
    if (entry.stats.kind !== 'file') throw notAFile(entry.stats.kind, 'read', path)
    return snapshot.bytes(entry)
  }

  const refusal = (operation: string) => (first: AbsolutePath | string, second: AbsolutePath) =>
    Promise.reject(
      fsError('EROFS', operation, typeof first === 'string' ? second : first, `${name} is read-only`),
    )
  const writes = Object.fromEntries(WRITE_OPERATIONS.map((operation) => [operation, refusal(operation)]))

  return {
    name,
    flavor: 'posix',
    concurrency: CONCURRENCY,
    ...(writes as unknown as Pick<Operations, (typeof WRITE_OPERATIONS)[number]>),
    stat: (path) => statsAt(path, true),
    lstat: (path) => statsAt(path, false),
    realpath: async (path) => (await lookUp(snapshot, 'realpath', path)).path,
    readFile: async (path) => Buffer.from(await bytesAt(path)),
    async readInto(path, buffer, position) {
      return (await bytesAt(path)).subarray(position).copy(buffer)
    },
    async list(path) {
      const { entry } = await lookUp(snapshot, 'list', path)
      if (entry.stats.kind !== 'directory') throw fsError('ENOTDIR', 'list', path)
      return [...(await snapshot.listing(entry))].map(([child, { stats }]) => ({
        name: child,
        kind: stats.kind,
      }))
    },
    async readLink(path) {
      const { entry } = await lookUp(snapshot, 'readlink', path, { follow: false })
      if (entry.stats.kind !== 'symlink') throw fsError('EINVAL', 'readlink', path, 'it is not a symlink')
      return nameFromBytes(await snapshot.bytes(entry))
    },
  }
}
