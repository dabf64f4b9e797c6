import { execFileSync } from 'node:child_process'
import { ApiServer, type Call, type Reply } from './api-server.js'
import { scratch } from './scratch.js'

/** A real git repository, untouched by the user's own configuration. */
export class Repository {
  readonly dir = scratch()

  constructor() {
    this.git('init', '--quiet', '--initial-branch=main')
  }

  bytes(...args: string[]): Buffer {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com']
    const env = { PATH: process.env.PATH, HOME: this.dir, GIT_CONFIG_NOSYSTEM: '1' }
    return execFileSync('git', [...identity, ...args], {
      cwd: this.dir,
      env,
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    })
  }

  git(...args: string[]): string {
    return this.bytes(...args)
      .toString()
      .trim()
  }

  /** Commits all that is in the directory, and returns the hash. */
  commit(): string {
    this.git('add', '--all')
    this.git('commit', '--quiet', '--allow-empty', '--message=commit')
    return this.git('rev-parse', 'HEAD')
  }
}

const NOT_FOUND = { status: 404, body: { message: 'Not Found' } }

/** The part of GitHub's REST API that reads git data, for `owner/repo`, answered by git itself. */
export class GithubServer extends ApiServer {
  readonly repository: Repository
  token: string | undefined
  /** A tree with more entries is truncated. */
  treeLimit = 100_000

  constructor(repository: Repository) {
    super()
    this.repository = repository
  }

  protected answer({ method, url, headers }: Call): Reply {
    if (!headers['user-agent']) return { status: 403, body: { message: 'A User-Agent header is required' } }
    if (headers.authorization && headers.authorization !== `Bearer ${this.token}`)
      return { status: 401, body: { message: 'Bad credentials' } }
    const [, rest] = /^\/repos\/owner\/repo(|\/.*)$/.exec(url.pathname) ?? []
    if (method !== 'GET' || rest === undefined || (this.token && !headers.authorization)) return NOT_FOUND
    if (rest === '') return { status: 200, body: { full_name: 'owner/repo' } }
    const [, kind, id] = /^\/(git\/\w+|commits)\/(\w.*)$/.exec(decodeURIComponent(rest)) ?? []
    try {
      return { status: 200, body: this.#read(kind, id, url, headers.accept) }
    } catch {
      return kind === 'commits'
        ? { status: 422, body: { message: `No commit found for SHA: ${id}` } }
        : NOT_FOUND
    }
  }

  #read(kind: string, id: string, url: URL, accept = ''): unknown {
    const { repository } = this
    const pointer = (sha: string) => ({ object: { sha, type: repository.git('cat-file', '-t', sha) } })
    const firstHashIn = (type: string): string => {
      if (id.length !== 40 || pointer(id).object.type !== type) throw new Error(`no ${type}`)
      return repository.git('cat-file', type, id).split(/\s/)[1]
    }
    if (kind === 'git/ref') return pointer(repository.git('show-ref', '--verify', '--hash', `refs/${id}`))
    if (kind === 'git/tags') return pointer(firstHashIn('tag'))
    if (kind === 'git/commits') return { sha: id, tree: { sha: firstHashIn('commit') } }
    if (kind === 'git/trees') return this.#tree(id, url.searchParams.has('recursive'))
    if (kind === 'commits' && accept === 'application/vnd.github.sha')
      return Buffer.from(repository.git('rev-parse', '--verify', `${id}^{commit}`))
    if (kind !== 'git/blobs') throw new Error('no such route')
    const bytes = repository.bytes('cat-file', 'blob', id)
    return accept.includes('.raw') ? bytes : { encoding: 'base64', content: bytes.toString('base64') }
  }

  #tree(id: string, isRecursive: boolean): unknown {
    const lines = this.repository.bytes('ls-tree', '-z', '--long', ...(isRecursive ? ['-r', '-t'] : []), id)
    const tree = [...lines.toString().matchAll(/(\d+) (\w+) (\w+) +(\S+)\t([^\0]+)\0/g)].map(
      ([, mode, type, sha, size, path]) => ({
        path,
        mode,
        type,
        sha,
        ...(type === 'blob' && { size: Number(size) }),
      }),
    )
    return { sha: id, tree: tree.slice(0, this.treeLimit), truncated: tree.length > this.treeLimit }
  }
}
