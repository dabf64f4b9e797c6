import { osFs } from '../backends/os-fs.js'
import { makeDirectories } from '../fs/make-directories.js'
import { discard } from '../fs/remove.js'
import { listBeneath } from '../fs/walk.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { ignoring, InputError, messageOf } from '../support/errors.js'
import { isMockFsActive, pastMockFs } from '../support/mock-fs.js'
import { byText, inWords, quote } from '../text/show.js'
import { installed } from './interceptor.js'
import { TempDirectories } from './temp-directories.js'

const MOST_NAMED = 10
const LONG_AGO_MS = 987_654_320_000
const LEVEL_NAME = 'scratch'

export function waysOut(): string {
  return installed.interceptor
    ? 'Native add-ons, and worker threads that were running already, are not intercepted, and see only the disk. Tag the scenario @fs:os.'
    : 'Code that imports node:fs, and any child process, sees only the disk. ' +
        "Give the code files.nodeFs(), or tag the scenario @fs:os. Or import 'cucumber-fs/intercept'."
}

/**
 * An empty directory on the disk, where the process waits while a scenario's temp directory is elsewhere.
 * Code that goes past the scenario's filesystem writes here, and not into the project. One serves a whole run.
 */
export class ScratchDirectory {
  readonly #temp: TempDirectories
  /** Outermost first. Each holds only the next, and the process waits in the last. */
  readonly #levels: AbsolutePath[] = []
  /** Other paths on the disk at which nothing may appear during this scenario. */
  #forbidden: AbsolutePath[] = []
  #hasFailedACheck = false
  readonly #stamps = new WeakMap<AbsolutePath, string>()

  constructor(testDir: AbsolutePath) {
    // The option `tempRoot` may be meant for a server.
    this.#temp = new TempDirectories({ testDir, tempRoot: undefined, keep: 'never' })
  }

  /** It is nested as deep as the scenario's directory, so that a path with `..` still lands inside the guard. */
  async standInFor(directory: AbsolutePath): Promise<AbsolutePath> {
    if (this.#levels.length === 0) this.#levels.push(await this.#makeTop())
    for (const { length } = directory.names; this.#levels.length <= length;) {
      const level = this.#levels.at(-1)!.child(LEVEL_NAME)
      await pastMockFs(() => makeDirectories(osFs(), level))
      this.#levels.push(level)
    }
    return this.#levels.at(-1)!
  }

  /** Guards one more path, unless something is there already. Its name must be ours alone: `sweep` removes it. */
  forbid(path: AbsolutePath): void {
    if (!isThere(path)) this.#forbidden.push(path)
  }

  /** A look at the process's own directory alone, which is cheap enough for every check. */
  get seemsUntouched(): boolean {
    return this.#isSurelyUntouched(this.#levels.slice(-1), [])
  }

  async assertUntouched(fsName: string): Promise<void> {
    if (this.#isSurelyUntouched()) return
    const failure = await pastMockFs(() => this.#failure(fsName))
    if (!failure) return
    this.#hasFailedACheck = true
    throw new InputError(failure)
  }

  /** Makes it ready for the next scenario. Returns this one's failure, unless a check has reported it. */
  async sweep(fsName: string): Promise<string | undefined> {
    const failure = this.#isSurelyUntouched() ? undefined : await this.#failure(fsName)
    const [forbidden, isReported] = [this.#forbidden, this.#hasFailedACheck]
    this.#forbidden = []
    this.#hasFailedACheck = false
    if (!failure) return undefined
    await this.remove()
    for (const path of forbidden) await discard(osFs(), path)
    return isReported ? undefined : failure
  }

  async remove(): Promise<void> {
    const [top] = this.#levels.splice(0)
    if (top) await pastMockFs(() => discard(osFs(), top))
  }

  #makeTop(): Promise<AbsolutePath> {
    return pastMockFs(() => this.#temp.make(osFs(), 'os', false)).catch((error: unknown) => {
      const cause = messageOf(error instanceof Error ? error.cause : error)
      throw new InputError(
        `Cannot make a scratch directory for the process in the system's temp directory: ${cause}\n` +
          'Set TMPDIR to a writable directory, or set chdir: false.',
      )
    })
  }

  /** A quick synchronous test. After `false`, `#failure` finds the details. */
  #isSurelyUntouched(levels = this.#levels, forbidden = this.#forbidden): boolean {
    const disk = osFs().sync!
    try {
      const last = levels.at(-1)
      if (!last || isMockFsActive()) return false
      if (!levels.every((level) => this.#holdsOnly(level === last ? 0 : 1, level))) return false
      return !forbidden.some((path) => disk.lstat(path))
    } catch {
      return false
    }
  }

  /** A directory is listed once and given an old time. Any new entry changes that time, which is quicker to see. */
  #holdsOnly(entries: number, level: AbsolutePath): boolean {
    const disk = osFs().sync!
    const stamp = (): string => {
      const { mtimeMs, mode } = disk.lstat(level) ?? {}
      return `${mtimeMs} ${mode}`
    }
    if (this.#stamps.get(level) === stamp()) return true
    this.#stamps.delete(level)
    disk.setTimes(level, LONG_AGO_MS, LONG_AGO_MS)
    const before = stamp()
    if (disk.list(level).length !== entries) return false
    this.#stamps.set(level, before)
    return true
  }

  async #failure(fsName: string): Promise<string | undefined> {
    const names = this.#levels.length > 0 ? await straysIn(this.#levels[0]!, this.#levels.at(-1)!) : []
    for (const path of this.#forbidden) if (isThere(path)) names.push(quote(path.toString()))
    if (names.length === 0) return undefined
    return (
      `This scenario works in ${quote(fsName)} fs, but something wrote to the disk, where its checks do not look: ` +
      `${inWords(names, MOST_NAMED)}.\n\n${waysOut()} If those writes are meant, set chdir: false.`
    )
  }
}

function isThere(path: AbsolutePath): boolean {
  try {
    return osFs().sync!.lstat(path) !== undefined
  } catch (error) {
    return ignoring('EACCES')(error) ?? false
  }
}

/** The files and the empty directories beneath `top`, as the code that works in `cwd` names them. */
async function straysIn(top: AbsolutePath, cwd: AbsolutePath): Promise<string[]> {
  const fs = osFs()
  const nearby = await fs.list(cwd).catch(ignoring('ENOENT', 'ENOTDIR', 'EACCES'))
  if (!nearby) return ["the process's working directory, which was removed or locked"]
  const all = await listBeneath({ fs, path: top }).catch(ignoring('EACCES', 'ENOENT'))
  if (!all) return nearby.length > 0 ? nearby.map(({ name }) => quote(name)) : ['a locked directory']
  const parents = new Set(all.map(({ path }) => path.parent.toString()))
  return all
    .filter(({ path }) => !parents.has(path.toString()) && !path.equals(cwd))
    .map(({ path, kind }) => quote(path.relativeTo(cwd).parts.join('/') + (kind === 'directory' ? '/' : '')))
    .toSorted(byText)
}
