import { tmpdir } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { osFs } from '../backends/os-fs.js'
import type { FileSystem, Location } from '../fs/file-system.js'
import { makeDirectories } from '../fs/make-directories.js'
import { protect } from '../fs/protected-paths.js'
import { holds, storageOfTarget } from '../fs/real-paths.js'
import { discard } from '../fs/remove.js'
import { POSIX_ROOT, rootNear, type AbsolutePath } from '../path/absolute-path.js'
import { codeOf, ignoring, InputError, messageOf } from '../support/errors.js'
import { memoized } from '../support/memoized.js'
import { isAlive, isPrivate, processSpace, shortHash, uniqueName } from '../support/process-identity.js'

export type KeepOption = 'never' | 'failed' | 'always'

export interface TempSettings {
  readonly testDir: AbsolutePath
  readonly tempRoot: string | undefined
  readonly keep: KeepOption
}

interface TempDirectory extends Location {
  readonly fsName: string
  readonly storage: Location
  /** It is on a filesystem that ends with the scenario. */
  readonly vanishes: boolean
}

/** The name says whose it is, so that a later run of the project can tell when it has been abandoned. */
const prefixFor = memoized(
  (testDir: AbsolutePath) => `cucumber-fs-${shortHash(processSpace() + testDir.toString()).slice(0, 6)}-`,
)

/** A new name that `sweepAbandoned` knows. */
function sweptName(testDir: AbsolutePath): string {
  return `${prefixFor(testDir)}${process.pid}-${uniqueName()}`
}

let lastRoot: { readonly variables: string; readonly path: string } | undefined

/** `tmpdir` makes a dozen system calls, and its answer follows from these variables. */
function systemRoot(): string {
  const { TMPDIR, TMP, TEMP } = process.env
  const variables = [TMPDIR, TMP, TEMP].join('\0')
  if (lastRoot?.variables !== variables) lastRoot = { variables, path: tmpdir() }
  return lastRoot.path
}

function rootOn(fs: FileSystem, { testDir, tempRoot }: TempSettings): AbsolutePath {
  if (fs.mirrorsDisk) return testDir.resolve(tempRoot ?? systemRoot())
  if (fs.flavor === 'win32') return rootNear(testDir, fs.flavor).resolve(tempRoot ?? '.')
  // A Windows path means nothing to memory or a server.
  return POSIX_ROOT.resolve(tempRoot === undefined || /^[a-z]:|\\/i.test(tempRoot) ? '.' : tempRoot)
}

/** A new path on the disk, for something that lasts as long as the run. */
export function pathForRun(settings: TempSettings): AbsolutePath {
  return rootOn(osFs(), settings).child(sweptName(settings.testDir))
}

/** The whole life of one scenario's temp directories. */
export class TempDirectories {
  readonly #settings: TempSettings
  readonly made: TempDirectory[] = []

  constructor(settings: TempSettings) {
    this.#settings = settings
  }

  /** Returns the new directory's real path. */
  async make(fs: FileSystem, fsName: string, vanishes: boolean): Promise<AbsolutePath> {
    const root = rootOn(fs, this.#settings)
    const name = this.#newName()
    let path: AbsolutePath
    try {
      const real = await fs.realpath(root).catch(ignoring('ENOENT'))
      if (!real) await makeDirectories(fs, root)
      path = (real ?? (await fs.realpath(root))).child(name)
      await fs.mkdir(path, 0o700)
    } catch (error) {
      const message = `Cannot make a temp directory in "${fsName}" fs (the option tempRoot says where): ${messageOf(error)}`
      throw Object.assign(new InputError(message), { cause: error })
    }
    if (fs.mirrorsDisk) protect(root, 'the root of the temp directories')
    const storage = fs.locate ? await storageOfTarget({ fs, path }) : { fs, path }
    this.made.push({ fs, path, fsName, storage, vanishes })
    return path
  }

  /** A function that makes another directory beside the first, if that can be done without waiting. */
  get makerOfSibling(): (() => AbsolutePath) | undefined {
    const [first] = this.made
    if (!first?.fs.sync || first.fs.locate) return undefined
    return () => {
      const path = first.path.parent.child(this.#newName())
      first.fs.sync!.mkdir(path, 0o700)
      this.made.push({ ...first, path, storage: { fs: first.fs, path } })
      return path
    }
  }

  hold(storage: Location): boolean {
    return this.made.some((directory) => holds(directory.storage, storage))
  }

  /** Whether the way from one path to the other leads out of them. */
  isLeft(from: AbsolutePath, to: AbsolutePath): boolean {
    const isInside = (inner: AbsolutePath): boolean => this.made.some(({ path }) => path.contains(inner))
    return isInside(from) && !isInside(to)
  }

  /** Removes or keeps each one, and returns what went wrong. */
  async end(hasFailed: boolean, log: (text: string) => void): Promise<string[]> {
    const { keep } = this.#settings
    const problems: string[] = []
    for (const { fs, path, fsName, storage, vanishes } of this.made) {
      if (vanishes) continue
      const where = `${path.toString()} in "${fsName}" fs`
      if (keep === 'always' || (keep === 'failed' && hasFailed)) log(`Kept the temp directory ${where}`)
      else {
        // Beneath any layer, because a filter would hide some of what has to go.
        await discardWhenFree(storage).catch((error: unknown) => {
          problems.push(`Cannot remove the temp directory ${where}: ${messageOf(error)}`)
        })
        fs.refresh?.()
      }
    }
    return problems
  }

  #newName(): string {
    const { testDir, keep } = this.#settings
    return keep === 'never' ? sweptName(testDir) : `cucumber-fs-kept-${uniqueName()}`
  }
}

/** Windows goes on holding a process's directory and files for a moment after it has exited. */
async function discardWhenFree({ fs, path }: Location): Promise<void> {
  for (const pause of fs.flavor === 'win32' ? [10, 50, 200, 500, 1000] : []) {
    try {
      return await discard(fs, path)
    } catch (error) {
      if (codeOf(error) !== 'EBUSY') throw error
      await sleep(pause)
    }
  }
  return discard(fs, path)
}

/** Removes the temp directories that killed runs of this project left on the disk. */
export async function sweepAbandoned(settings: TempSettings): Promise<void> {
  const fs = osFs()
  const root = rootOn(fs, settings)
  const prefix = prefixFor(settings.testDir)
  for (const { name, kind } of await fs.list(root).catch(() => [])) {
    const pid = name.startsWith(prefix) && /^(\d+)-[\da-z]+$/.exec(name.slice(prefix.length))?.[1]
    if (!pid || kind !== 'directory' || isAlive(Number(pid))) continue
    const stats = await fs.lstat(root.child(name))
    // Another worker may be sweeping too, and what stays is tried again by the next run.
    if (stats && isPrivate(stats)) await discard(fs, root.child(name)).catch(() => undefined)
  }
}
