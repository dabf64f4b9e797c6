import type { FileStats, FileSystem } from '../fs/file-system.js'
import { makeDirectories } from '../fs/make-directories.js'
import { assertExpendable } from '../fs/protected-paths.js'
import { discard } from '../fs/remove.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, messageOf } from '../support/errors.js'

/** Makes and replaces entries. A replaced entry is kept under another name, so a failure can restore it. */
export class AllOrNothing {
  readonly #fs: FileSystem
  readonly #undos: (() => Promise<void>)[] = []
  readonly #setAside: AbsolutePath[] = []
  readonly #made = new Set<string>()

  private constructor(fs: FileSystem) {
    this.#fs = fs
  }

  static async on(fs: FileSystem, work: (changes: AllOrNothing) => Promise<void>): Promise<void> {
    const changes = new AllOrNothing(fs)
    try {
      await work(changes)
    } catch (error) {
      await changes.#takeBack(error)
      throw error
    }
    for (const path of changes.#setAside) await fs.unlink(path)
  }

  /** Makes a directory's parents too. */
  async ensureDirectory(path: AbsolutePath): Promise<void> {
    if (path.name === '' || (await this.#fs.lstat(path))) return makeDirectories(this.#fs, path)
    await this.ensureDirectory(path.parent)
    await this.create(path, () => this.#fs.mkdir(path))
  }

  /** `make` must fail with `EEXIST` if anything is there. */
  async create(path: AbsolutePath, make: () => Promise<void>): Promise<void> {
    let isOurs = true
    if (!this.#made.has(path.parent.toString())) {
      this.#undos.push(async () => (isOurs ? discard(this.#fs, path) : undefined))
    }
    try {
      await make()
      this.#made.add(path.toString())
    } catch (error) {
      isOurs = codeOf(error) !== 'EEXIST'
      throw error
    }
  }

  /** Renames the entry instead of overwriting it, so its hard links and a symlink's target stay unchanged. */
  async setAside(path: AbsolutePath, { kind }: FileStats): Promise<void> {
    if (kind === 'symlink') await assertExpendable({ fs: this.#fs, path }, 'replace')
    // The name keeps its ending, because a filtered filesystem may allow only certain extensions.
    const aside = path.parent.child(`.cucumber-fs-${Math.random().toString(36).slice(2)}-${endOf(path.name)}`)
    await this.#fs.rename(path, aside)
    this.#undos.push(() => this.#fs.rename(aside, path))
    this.#setAside.push(aside)
  }

  async #takeBack(cause: unknown): Promise<void> {
    const problems: string[] = []
    for (const undo of this.#undos.toReversed())
      await undo().catch((error) => problems.push(messageOf(error)))
    if (problems.length === 0) return
    throw new Error(`${messageOf(cause)}\nNot everything could be taken back:\n${problems.join('\n')}`, {
      cause,
    })
  }
}

function endOf(name: string): string {
  return [...name].slice(-32).join('')
}
