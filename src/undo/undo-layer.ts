import { traitsOf, type FileSystem, type Location } from '../fs/file-system.js'
import { storageOf, storageOfTarget } from '../fs/real-paths.js'
import { runAsync, tasksOf } from '../fs/task.js'
import { listBeneath } from '../fs/walk.js'
import { listedName } from '../layers/listed-name.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, InputError } from '../support/errors.js'
import { isMockFsActive, MOCK_FS_IS_ACTIVE } from '../support/mock-fs.js'
import type { Change, Journal } from './journal.js'

/** What the layers of one scenario share. */
export interface UndoScope {
  /** Undefined when nothing is to be undone. */
  readonly journal: Journal | undefined
  isTemporary(storage: Location): boolean
  /** Runs a write, unless the scenario is over; the scenario's end waits for it. */
  admit(write: () => Promise<void>): Promise<void>
  /** Where directories really are. Set only while a step of ours runs, when nothing else moves them. */
  readonly knownDirectories: Map<string, Location> | undefined
}

type Planned = readonly [Change, Location]

/** A filesystem that saves what it is about to change, by its real path beneath all layers. */
export function undoLayer(fs: FileSystem, fsName: string, scope: UndoScope): FileSystem {
  const keyOf = (path: AbsolutePath): string => `${fsName}\0${path.parent.toString()}`

  async function entry(path: AbsolutePath): Promise<Location> {
    if (path.name === '') return storageOf({ fs, path })
    const directory =
      scope.knownDirectories?.get(keyOf(path)) ?? (await storageOfTarget({ fs, path: path.parent }))
    scope.knownDirectories?.set(keyOf(path), directory)
    const at = { fs: directory.fs, path: directory.path.child(path.name) }
    if (!at.fs.looseNames || scope.isTemporary(at) || !(await at.fs.lstat(at.path))) return at
    // What is removed as "readme.md" must come back as "README.md".
    return { ...at, path: directory.path.child(await runAsync(listedName(tasksOf(at.fs), at.path))) }
  }

  async function target(path: AbsolutePath): Promise<Location> {
    return (await fs.lstat(path))?.kind === 'symlink' ? storageOfTarget({ fs, path }) : entry(path)
  }

  /** A fast path for the usual write, without promises. After `false`, the caller checks properly. */
  function isSurelyTemporary(path: AbsolutePath, followsLink: boolean): boolean {
    const [key, local] = [keyOf(path), fs.locate ? undefined : fs.sync]
    try {
      const directory =
        scope.knownDirectories?.get(key) ?? (local && { fs, path: local.realpath(path.parent) })
      if (!directory) return false
      scope.knownDirectories?.set(key, directory)
      if (!scope.isTemporary(directory)) return false
      return !followsLink || (local !== undefined && local.lstat(path)?.kind !== 'symlink')
    } catch {
      return false
    }
  }

  function guarded(plan: () => Promise<Planned[]>, write: () => Promise<void>): Promise<void> {
    const { journal } = scope
    if (!journal) return scope.admit(write)
    return scope.admit(async () => {
      const changes = (await plan())
        .filter(([, at]) => !scope.isTemporary(at))
        .map(([change, at]) => ({ change, at: { fs: at.fs, path: at.path, fsName }, isFirst: false }))
      // The journal would take the mock's files for the originals, and undo the change on the real disk.
      if (isMockFsActive() && changes.some(({ at }) => !at.fs.volatile))
        throw new InputError(MOCK_FS_IS_ACTIVE)
      for (const planned of changes) planned.isFirst = await journal.before(planned.change, planned.at)
      const noteOutcome = async (): Promise<void> => {
        for (const { at } of changes) await journal.after(at).catch(() => undefined)
      }
      try {
        await write()
      } catch (error) {
        // Someone else made it first, so it is not ours to remove.
        const lost =
          codeOf(error) === 'EEXIST' && changes.find(({ change, isFirst }) => change === 'create' && isFirst)
        if (lost) journal.forget(lost.at)
        // Asking a silent server again would only double the wait.
        if (codeOf(error) !== 'ETIMEDOUT') await noteOutcome()
        throw error
      }
      await noteOutcome()
    })
  }

  function onEntry(change: Change, path: AbsolutePath, write: () => Promise<void>): Promise<void> {
    if (isSurelyTemporary(path, false)) return scope.admit(write)
    return guarded(async () => [[change, await entry(path)]], write)
  }

  function onTarget(change: Change, path: AbsolutePath, write: () => Promise<void>): Promise<void> {
    if (isSurelyTemporary(path, true)) return scope.admit(write)
    return guarded(async () => [[change, await target(path)]], write)
  }

  async function planRename(from: AbsolutePath, to: AbsolutePath): Promise<Planned[]> {
    const [source, destination] = [await entry(from), await entry(to)]
    const plan: Planned[] = [
      ['move', source],
      ['remove', destination],
    ]
    const staysTemporary = scope.isTemporary(source) && scope.isTemporary(destination)
    if (staysTemporary || (await source.fs.lstat(source.path))?.kind !== 'directory') return plan
    for (const { path, relative } of await listBeneath(source)) {
      const arrival = destination.path.descendant(relative.split('/'))
      plan.push(['move', { fs: source.fs, path }], ['create', { fs: destination.fs, path: arrival }])
    }
    return plan
  }

  /** After these, a path may lead somewhere else. */
  const redirecting = (write: Promise<void>): Promise<void> =>
    write.finally(() => scope.knownDirectories?.clear())

  return {
    writeFile: (path, bytes, options) =>
      options?.exclusive
        ? onEntry('create', path, () => fs.writeFile(path, bytes, options))
        : onTarget('write', path, () => fs.writeFile(path, bytes, options)),
    appendFile: (path, bytes) => onTarget('write', path, () => fs.appendFile(path, bytes)),
    mkdir: (path, mode) => onEntry('create', path, () => fs.mkdir(path, mode)),
    rmdir: (path) => onEntry('remove', path, () => fs.rmdir(path)),
    unlink: (path) => redirecting(onEntry('remove', path, () => fs.unlink(path))),
    rename: (from, to) =>
      redirecting(
        guarded(
          () => planRename(from, to),
          () => fs.rename(from, to),
        ),
      ),
    symlink: (text, path) => redirecting(onEntry('create', path, () => fs.symlink(text, path))),
    // A write through the new name, even in a temp directory, would change the old file.
    link: (existing, path) =>
      redirecting(
        guarded(
          async () => [
            ['write', await entry(existing)],
            ['create', await entry(path)],
          ],
          () => fs.link(existing, path),
        ),
      ),
    chmod: (path, mode) => onTarget('attributes', path, () => fs.chmod(path, mode)),
    chown: (path, uid, gid) => onTarget('attributes', path, () => fs.chown(path, uid, gid)),
    setTimes: (path, atime, mtime) => onEntry('attributes', path, () => fs.setTimes(path, atime, mtime)),
    locate: (path) => ({ fs, path }),
    refresh: () => fs.refresh?.(),
    stat: (path) => fs.stat(path),
    lstat: (path) => fs.lstat(path),
    list: (path) => fs.list(path),
    readLink: (path) => fs.readLink(path),
    realpath: (path) => fs.realpath(path),
    readFile: (path) => fs.readFile(path),
    readInto: (path, buffer, position) => fs.readInto(path, buffer, position),
    ...traitsOf(fs),
  }
}
