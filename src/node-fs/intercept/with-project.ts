import { tmpdir } from 'node:os'
import { osFs } from '../../backends/os-fs.js'
import { traitsOf, type FileStats, type FileSystem, type SyncOperations } from '../../fs/file-system.js'
import { fromSync } from '../../fs/from-sync.js'
import { byOperation, tasksOf, type Task, type Tasks, type Untyped } from '../../fs/task.js'
import { copyOnWrite } from '../../layers/copy-on-write.js'
import { layer } from '../../layers/layer.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { orElse } from '../../support/errors.js'

const disk = osFs().sync!

/**
 * A filesystem through which the project and every `node_modules` show from the disk, and in which the system's temp
 * directory exists. All changes go to `fs`.
 */
export function withProject(fs: FileSystem, testDir: AbsolutePath): FileSystem {
  const shown = new ShownParts(testDir)
  const union = tasksOf(copyOnWrite(shown.fs, fs))
  const tasks = byOperation((name) => (...args) => {
    for (const arg of args) if (arg instanceof AbsolutePath) shown.addPackagesIn(arg)
    return (union as Untyped<Task<unknown>>)[name](...args)
  }) as Tasks
  function* rename(from: AbsolutePath, to: AbsolutePath): Task<void> {
    if (shown.has(from)) yield* copyAll(tasks, from)
    yield* tasks.rename(from, to)
  }
  return layer({ traits: traitsOf(fs), beneath: [fs], tasks: { ...tasks, rename } })
}

/** The layer would only note a move, and the steps, which look at what is beneath it, would see nothing. */
function* copyAll(tasks: Tasks, path: AbsolutePath): Task<void> {
  const stats = yield* tasks.lstat(path)
  if (!stats) return
  yield* tasks.setTimes(path, stats.atimeMs ?? 0, stats.mtimeMs ?? 0)
  if (stats.kind !== 'directory') return
  for (const { name } of yield* tasks.list(path)) yield* copyAll(tasks, path.child(name))
}

/** Some trees of the disk. The directories on the way to them exist but list nothing, so no search strays into them. */
class ShownParts {
  readonly fs: FileSystem
  readonly #trees: AbsolutePath[] = []
  readonly #ways = new Map<string, FileStats | undefined>()
  readonly #tried = new Set<string>()

  constructor(testDir: AbsolutePath) {
    this.#add(testDir, true)
    this.#add(testDir.resolve(tmpdir()), false)
    const own: Partial<SyncOperations> = {
      lstat: (path) => (this.has(path) ? disk.lstat(path) : this.#onTheWay(path)),
      list: (path) => (this.has(path) ? disk.list(path) : []),
      readLink: (path) => {
        if (this.has(path)) this.#add(path, true)
        return disk.readLink(path)
      },
    }
    this.fs = fromSync({ ...traitsOf(osFs()), looseNames: false }, { ...disk, ...own })
  }

  has(path: AbsolutePath): boolean {
    return this.#trees.some((tree) => tree.contains(path))
  }

  addPackagesIn(path: AbsolutePath): void {
    const depth = path.names.indexOf('node_modules') + 1
    if (depth > 0 && !this.has(path)) this.#add(path.root.descendant(path.names.slice(0, depth)), true)
  }

  #add(path: AbsolutePath, withContents: boolean): void {
    if (this.#tried.has(path.toString())) return
    this.#tried.add(path.toString())
    for (const each of spellingsOf(path)) {
      if (withContents && !this.has(each)) this.#trees.push(each)
      for (let way = each; !this.#ways.has(way.toString()); way = way.name === '' ? way : way.parent)
        this.#ways.set(way.toString(), undefined)
    }
  }

  /** Every call asks about these, so each is looked at once. */
  #onTheWay(path: AbsolutePath): FileStats | undefined {
    const key = path.toString()
    if (this.#ways.has(key) && !this.#ways.get(key)) this.#ways.set(key, disk.lstat(path))
    return this.#ways.get(key)
  }
}

/** As given and without links, or not at all if nothing is there. */
function spellingsOf(path: AbsolutePath): AbsolutePath[] {
  return orElse([], () => [path, disk.realpath(path)])
}
