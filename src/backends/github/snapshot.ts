import { createHash } from 'node:crypto'
import type { FileStats } from '../../fs/file-system.js'
import type { Answer } from '../web/web-service.js'
import type { RepositoryApi } from './api.js'
import { isHash, treeAt } from './ref.js'

export interface GitEntry {
  readonly stats: FileStats
  /** The hash of its blob or tree. A submodule has none, because its files are in another repository. */
  readonly hash: string | undefined
}

type Listing = Map<string, GitEntry>

interface TreeItem {
  readonly path: string
  readonly mode: string
  readonly type: string
  readonly sha: string
  readonly size?: number
}

interface TreeAnswer {
  readonly tree: TreeItem[]
  readonly truncated: boolean
}

const DIRECTORY: FileStats = { kind: 'directory', size: 0, mode: 0o755 }

/** The trees and blobs of one commit, each fetched once. A failure is not remembered. */
export class Snapshot {
  readonly #api: RepositoryApi
  readonly #ref: string
  readonly #roots = new Map<string, Promise<string>>()
  readonly #trees = new Map<string, Promise<Listing>>()
  readonly #blobs = new Map<string, Promise<Buffer>>()
  #asksRecursively = true

  constructor(api: RepositoryApi, ref: string) {
    this.#api = api
    this.#ref = ref
  }

  async root(): Promise<GitEntry> {
    return { stats: DIRECTORY, hash: await once(this.#roots, this.#ref, (ref) => treeAt(this.#api, ref)) }
  }

  async listing({ hash }: GitEntry): Promise<Listing> {
    return hash ? once(this.#trees, hash, () => this.#fetchTree(hash)) : new Map()
  }

  /** The buffer is shared, so the caller must not change it. */
  bytes({ hash = '' }: GitEntry): Promise<Buffer> {
    return once(this.#blobs, hash, async () => {
      const what = `blob ${hash}`
      const { body } = await this.#api.get(`/git/blobs/${hash}`, what, 'application/vnd.github.raw+json')
      if (createHash('sha1').update(`blob ${body.length}\0`).update(body).digest('hex') === hash) return body
      throw this.#api.service.failure(`sent bytes that are not those of ${what}`)
    })
  }

  async #fetchTree(hash: string): Promise<Listing> {
    const [path, what] = [`/git/trees/${hash}`, `tree ${hash}`]
    if (this.#asksRecursively) {
      const answer = await this.#api.getUnlessTooSlow(`${path}?recursive=1`, what)
      const whole = answer && this.#parse(answer)
      // A truncated answer does not say which of its directories are complete, so none of it is used.
      if (whole && !whole.truncated) return this.#absorb(whole.tree)
      if (!whole) this.#asksRecursively = false
    }
    const level = this.#parse(await this.#api.get(path, what))
    if (level.truncated) throw this.#api.service.failure(`cannot list all of the tree ${hash}: it is too big`)
    return new Map(level.tree.map((item) => [item.path, entryOf(item)]))
  }

  #parse(answer: Answer): TreeAnswer {
    return this.#api.service.parse<TreeAnswer>(
      answer,
      ({ tree, truncated }) => typeof truncated === 'boolean' && Array.isArray(tree) && tree.every(isWhole),
    )
  }

  /** Remembers every directory of a complete answer, and returns the top one. */
  #absorb(items: TreeItem[]): Listing {
    const top: Listing = new Map()
    const byPath = new Map([['', top]])
    for (const { type, path, sha } of items) {
      if (type !== 'tree') continue
      const listing: Listing = new Map()
      byPath.set(`${path}/`, listing)
      this.#trees.set(sha, Promise.resolve(listing))
    }
    for (const item of items) {
      const start = item.path.lastIndexOf('/') + 1
      byPath.get(item.path.slice(0, start))?.set(item.path.slice(start), entryOf(item))
    }
    return top
  }
}

function isWhole({ path, sha, type, size }: TreeItem): boolean {
  return typeof path === 'string' && isHash(sha) && (type !== 'blob' || typeof size === 'number')
}

function entryOf({ type, mode, sha, size = 0 }: TreeItem): GitEntry {
  if (type !== 'blob') return { stats: DIRECTORY, hash: type === 'tree' ? sha : undefined }
  if (mode === '120000') return { stats: { kind: 'symlink', size, mode: 0o777 }, hash: sha }
  return { stats: { kind: 'file', size, mode: mode === '100755' ? 0o755 : 0o644 }, hash: sha }
}

function once<Value>(
  cache: Map<string, Promise<Value>>,
  key: string,
  fetch: (key: string) => Promise<Value>,
): Promise<Value> {
  let value = cache.get(key)
  if (!value) {
    cache.set(key, (value = fetch(key)))
    value.catch(() => cache.delete(key))
  }
  return value
}
