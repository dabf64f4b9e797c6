import { osFs } from '../backends/os-fs.js'
import type { FileStats, Location } from '../fs/file-system.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { orElse } from '../support/errors.js'
import { isMockFsActive } from '../support/mock-fs.js'
import { notice } from '../support/notice.js'
import { quote } from '../text/show.js'
import type { Journal } from '../undo/journal.js'
import { waysOut } from './scratch-directory.js'

// Taken now, because a host may put fake timers in its place.
const now = Date.now

/** For a scenario off the disk whose process stays in the project: notices code that writes there instead. */
export class DiskWatch {
  readonly #testDir: AbsolutePath
  readonly #journal: Journal | undefined
  readonly #since = now()
  readonly #before = new Map<string, string>()
  readonly #told = new Set<string>()

  /** Records now the paths that checks are likely to name, so that their removal can be noticed later. */
  constructor(testDir: AbsolutePath, likely: readonly string[], journal: Journal | undefined) {
    this.#testDir = testDir
    this.#journal = journal
    if (isMockFsActive()) return
    for (const text of new Set(['.', ...likely])) {
      const path = orElse(undefined, () => testDir.resolve(text.replace(/^\$TEST_DIR\b/, '.')))
      if (path) this.#before.set(path.toString(), stateOf(look(path)))
    }
  }

  /** Warns, once, if the same path on the disk has changed during the scenario. */
  inspect(checked: Location, cwd: AbsolutePath, fsName: string): void {
    if (isKeptOnDisk(checked) || isMockFsActive()) return
    const isRelative = cwd.contains(checked.path) && !this.#isInProject(checked.path, cwd)
    const name = (isRelative ? checked.path.relativeTo(cwd) : checked.path).toString()
    const path = orElse(undefined, () => this.#testDir.resolve(name))
    if (!path || this.#told.has(path.toString()) || !this.#hasChanged(path)) return
    // The scenario's own steps may work on the disk too.
    if (this.#journal?.knows({ fs: osFs(), path })) return
    this.#told.add(path.toString())
    notice(
      `A check looked at ${quote(name)} in ${quote(fsName)} fs, but ${quote(path.toString())} ` +
        `has changed on the disk during the scenario. ${waysOut()}`,
    )
  }

  /** In memory the working directory is `/`, which also holds a path that starts with `$TEST_DIR`. */
  #isInProject(path: AbsolutePath, cwd: AbsolutePath): boolean {
    return this.#testDir.contains(path) && !this.#testDir.contains(cwd)
  }

  #hasChanged(path: AbsolutePath): boolean {
    const [before, stats] = [this.#before.get(path.toString()), look(path)]
    return before === undefined ? (stats?.ctimeMs ?? 0) > this.#since + 1 : before !== stateOf(stats)
  }
}

function isKeptOnDisk({ fs, path }: Location): boolean {
  return fs.locate ? isKeptOnDisk(fs.locate(path)) : fs === osFs()
}

function stateOf(stats: FileStats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : 'absent'
}

/** The watch only advises, so a path that cannot be looked at is no failure. */
function look(path: AbsolutePath): FileStats | undefined {
  return orElse(undefined, () => osFs().sync?.lstat(path))
}
