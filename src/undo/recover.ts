import { setTimeout as sleep } from 'node:timers/promises'
import { osFs } from '../backends/os-fs.js'
import type { Opened, Sources } from '../backends/sources.js'
import type { FileStats, FileSystem, Location } from '../fs/file-system.js'
import { storageOf } from '../fs/real-paths.js'
import { discard } from '../fs/remove.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, messageOf } from '../support/errors.js'
import { isAlive, processSpace, uniqueName } from '../support/process-identity.js'
import { count, inWords, quote } from '../text/show.js'
import { journalPrefix, ownedName, type JournalHome } from './journal-file.js'
import { fingerprint, type Original } from './original.js'
import { describeSetback, openUp, putBack, type Setback } from './put-back.js'
import { readJournal, type PathHistory } from './read-journal.js'

const OWNER = /^([\da-f]+)-(\d+)-(\d+)-[\da-z]+(-replaying)?$/
const CHANGED_SINCE = 'it has been changed since, so it is left alone'
/** How long after it began an unfinished change can still have been touching the file. */
const UNFINISHED_CHANGE_MS = 2000
const MAX_WAIT_MS = 60_000

/** Replays the journals that killed runs of this project left, newest first, and says what it did. */
export async function recover(
  home: JournalHome,
  sources: Sources,
  say: (text: string) => void,
): Promise<void> {
  const disk = osFs()
  const prefix = journalPrefix(home.testDir)
  const seen = new Set<string>()
  for (const deadline = Date.now() + MAX_WAIT_MS; ;) {
    const abandoned: { path: AbsolutePath; mtimeMs: number }[] = []
    let isBeingReplayed = false
    for (const { name } of await disk.list(home.journalRoot).catch(() => [])) {
      const [, space, pid, start, replaying] =
        (name.startsWith(prefix) && OWNER.exec(name.slice(prefix.length))) || []
      if (!pid || seen.has(name)) continue
      const path = home.journalRoot.child(name)
      const stats = await disk.lstat(path)
      if (space !== processSpace()) {
        seen.add(name)
        say(
          `The undo journal ${path.toString()} is left alone: its run was on another host or in another container.`,
        )
      } else if (!isAlive(Number(pid), start)) abandoned.push({ path, mtimeMs: stats?.mtimeMs ?? 0 })
      else if (replaying && stats?.uid === (process.geteuid?.() ?? stats?.uid)) isBeingReplayed = true
    }
    const [newest] = abandoned.toSorted((a, b) => b.mtimeMs - a.mtimeMs)
    // Another worker is putting files back, and no scenario should see them half way.
    if (isBeingReplayed && Date.now() < deadline) await sleep(20)
    else if (!newest) return
    else {
      seen.add(newest.path.name)
      await replay(newest.path, home, sources, say).catch((error: unknown) => {
        say(`The undo journal ${newest.path.toString()} was not replayed: ${messageOf(error)}.`)
      })
    }
  }
}

async function replay(found: AbsolutePath, home: JournalHome, sources: Sources, say: (text: string) => void) {
  const disk = osFs()
  const histories = await readJournal({ fs: disk, path: found })
  const claimed = home.journalRoot.child(`${ownedName(home.testDir)}-replaying`)
  try {
    await disk.rename(found, claimed)
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return
    throw error
  }
  const opened: Opened[] = []
  try {
    const recovery = await Recovery.of(histories, { fs: disk, path: claimed }, (name) => {
      opened.push(sources.open(name))
      return opened.at(-1)!.fs
    })
    const setbacks = await putBack(recovery.originals, (original, current) =>
      recovery.consent(original, current),
    )
    // Keep the journal to retry what failed. A path that someone has changed since is never retried.
    const mayRetry = setbacks.some(({ reason }) => reason !== CHANGED_SINCE)
    const isNeeded = setbacks.some(({ original }) => original.state.kind !== 'absent')
    const path = mayRetry ? found : home.journalRoot.child(`cucumber-fs-originals-${uniqueName()}`)
    await (mayRetry || isNeeded ? disk.rename(claimed, path) : discard(disk, claimed))
    report(recovery.touched, setbacks, { fs: disk, path }, say)
  } catch (error) {
    await disk.rename(claimed, found)
    throw error
  } finally {
    for (const { fs, isFresh } of opened) await (isFresh ? fs.close?.() : fs.refresh?.())
  }
}

function report(
  touched: Original[],
  setbacks: Setback[],
  store: Location,
  say: (text: string) => void,
): void {
  const failed = new Set(setbacks.map(({ original }) => original))
  const restored = touched
    .filter((original) => !failed.has(original))
    .map(({ fs, path }) => quote(path.toString()) + (fs === osFs() ? '' : ` on ${fs.name}`))
  if (restored.length > 0) {
    say(
      `An earlier run did not clean up. Put back ${count(restored.length, 'path')}: ${inWords(restored, 10)}.`,
    )
  }
  for (const { original, reason } of setbacks) {
    say(
      `An earlier run did not clean up, and ${describeSetback({ original: { ...original, store }, reason })}`,
    )
  }
}

/** A journal's paths on their filesystems, and the judgement of which are still as the run left them. */
class Recovery {
  readonly originals: Original[] = []
  readonly touched: Original[] = []
  readonly #histories = new Map<FileSystem, Map<string, PathHistory>>()

  static async of(
    histories: PathHistory[],
    store: Location,
    open: (name: string) => FileSystem,
  ): Promise<Recovery> {
    const recovery = new Recovery()
    // Each name is opened, even where two share a storage: they may have different credentials.
    const storages = new Map<string | undefined, FileSystem>([[undefined, osFs()]])
    for (const history of histories) {
      const key = history.storage && JSON.stringify([history.fs, history.storage])
      const fs = storages.get(key) ?? (await storageBeneath(open(history.fs ?? ''), history))
      storages.set(key, fs)
      const known = recovery.#histories.get(fs) ?? new Map<string, PathHistory>()
      recovery.#histories.set(fs, known.set(history.path, history))
      const path = AbsolutePath.fromNormalized(history.path, fs.flavor)
      if (history.original) recovery.originals.push({ fs, path, state: history.original, store })
    }
    return recovery
  }

  async consent(original: Original, current: FileStats | undefined): Promise<void> {
    const mustGo = current?.kind === 'directory' && original.state.kind !== 'directory'
    if (!(mustGo ? await this.#removeOurs(original) : this.#isOurs(original, current)))
      throw new Error(CHANGED_SINCE)
    this.touched.push(original)
  }

  #isOurs({ fs, path }: Location, current: FileStats | undefined): boolean {
    const { left, changing } = this.#histories.get(fs)?.get(path.toString()) ?? {}
    if (left === fingerprint(current)) return true
    if (changing === undefined) return false
    return (
      !current ||
      current.kind === 'directory' ||
      (current.ctimeMs ?? current.mtimeMs ?? 0) < changing + UNFINISHED_CHANGE_MS
    )
  }

  /** Removes what the run made here and nobody has changed, and says whether that was everything. */
  async #removeOurs({ fs, path }: Location): Promise<boolean> {
    const current = await fs.lstat(path)
    if (!current || !this.#isOurs({ fs, path }, current)) return !current
    if (current.kind === 'directory') {
      await openUp({ fs, path }, current)
      let isEmptied = true
      for (const { name } of await fs.list(path)) {
        if (!(await this.#removeOurs({ fs, path: path.child(name) }))) isEmptied = false
      }
      if (!isEmptied) return false
    }
    await discard(fs, path)
    return true
  }
}

async function storageBeneath(fs: FileSystem, { fs: fsName, storage }: PathHistory): Promise<FileSystem> {
  const root = AbsolutePath.parse(fs.flavor === 'posix' ? '/' : process.cwd(), fs.flavor).root
  const beneath = (await storageOf({ fs, path: root })).fs
  if (beneath.name !== storage)
    throw new Error(`"${fsName}" fs was ${storage} then, and is ${beneath.name} now`)
  return beneath
}
