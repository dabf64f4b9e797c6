import { setTimeout as sleep } from 'node:timers/promises'
import { isMainThread, threadId } from 'node:worker_threads'
import { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, InputError, orElse } from '../support/errors.js'
import { isAlive, isPrivate, processSpace, startOf } from '../support/process-identity.js'
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from '../support/real-fs.js'
import { quote } from '../text/show.js'

const LOCK_PAUSE_MS = 5

/** A step has passed with what is stored at this path, so no later step of the run may change it. */
export interface StoredEntry {
  readonly kind: 'stored'
  readonly scenario: string
  readonly storage: string
  readonly path: string
  readonly ignoring?: string
}

/** What a step needs the doc string on this line to hold. */
export interface WishEntry {
  readonly kind: 'wish'
  readonly scenario: string
  readonly file: string
  readonly line: number
  /** Missing if the step fails with what an earlier one needs. */
  readonly content?: string
}

/** The lines of a doc string were replaced. `line` is the one on which it opened when the run began. */
export interface EditEntry {
  readonly kind: 'edit'
  readonly file: string
  readonly line: number
  readonly before: readonly string[]
  readonly after: readonly string[]
}

type Entry = StoredEntry | WishEntry | EditEntry | { readonly kind: 'copies'; readonly path: string }

/** What the workers of one updating run tell each other, kept in a directory that goes when the run does. */
export class Ledger {
  readonly #root: AbsolutePath
  #isOpen = false
  readonly #read: Entry[] = []

  constructor(root: AbsolutePath) {
    this.#root = root
    // Under --parallel, the main process gets this far and runs no step.
    if (process.env.CUCUMBER_FS_UPDATE && !isWorker()) clearNowAndAtExit(this.#directory)
  }

  /** Waits until no other step of the run is updating. The function returned lets the next one in. */
  async lock(): Promise<() => void> {
    this.#open()
    const lock = this.#file('lock')
    while (!tryLock(lock)) await sleep(LOCK_PAUSE_MS)
    let isHeld = true
    return () => {
      if (isHeld) rmSync(lock, { force: true })
      isHeld = false
    }
  }

  add(entry: Entry): void {
    writeFileSync(this.#file('entries'), `${JSON.stringify(entry)}\n`, { flag: 'a' })
  }

  /** Oldest first. */
  entries<Kind extends Entry['kind']>(kind: Kind): Extract<Entry, { kind: Kind }>[] {
    const lines = readFileSync(this.#file('entries'), { encoding: 'utf8', flag: 'a+' }).split('\n')
    for (const line of lines.slice(this.#read.length, -1)) this.#read.push(JSON.parse(line) as Entry)
    return this.#read.filter((entry): entry is Extract<Entry, { kind: Kind }> => entry.kind === kind)
  }

  /** The run's directory for copies of what it replaces. It is made on first use, and stays. */
  copies(): AbsolutePath {
    let path = this.entries('copies')[0]?.path
    if (path === undefined) {
      path = mkdtempSync(this.#root.child('cucumber-fs-replaced-').toString())
      this.add({ kind: 'copies', path })
    }
    return AbsolutePath.parse(path)
  }

  /** Lets a process that starts another run begin afresh. */
  close(): void {
    if (this.#isOpen && !isWorker()) rmSync(this.#directory, { recursive: true, force: true })
    this.#isOpen = false
    this.#read.length = 0
  }

  get #directory(): string {
    const pid = isWorker() && isMainThread ? process.ppid : process.pid
    return this.#root.child(`${prefix()}${pid}-${startOf(pid)}-${isWorker() ? 0 : threadId}`).toString()
  }

  #file(name: string): string {
    return AbsolutePath.parse(this.#directory).child(name).toString()
  }

  #open(): void {
    if (this.#isOpen) return
    this.#sweepAbandoned()
    mkdirSync(this.#directory, { recursive: true, mode: 0o700 })
    if (!isOurs(this.#directory))
      throw new InputError(`Cannot update: ${quote(this.#directory)} is not a private directory. Remove it.`)
    this.#isOpen = true
  }

  #sweepAbandoned(): void {
    for (const name of readdirSync(this.#root.toString())) {
      const owner = name.startsWith(prefix()) && /^(\d+)-(\d+)-\d+$/.exec(name.slice(prefix().length))
      if (owner && !isAlive(Number(owner[1]), owner[2])) clear(this.#root.child(name).toString())
    }
  }
}

function prefix(): string {
  return `cucumber-fs-update-${processSpace()}-`
}

/** A worker of Cucumber or Playwright. A command that one starts has its variables too, but no channel. */
function isWorker(): boolean {
  const { CUCUMBER_WORKER_ID, TEST_WORKER_INDEX } = process.env
  return (CUCUMBER_WORKER_ID ?? TEST_WORKER_INDEX) !== undefined && (!isMainThread || 'send' in process)
}

const cleared = new Set<string>()

/** A killed run may have had the same process id. */
function clearNowAndAtExit(directory: string): void {
  if (cleared.has(directory)) return
  cleared.add(directory)
  clear(directory)
  process.on('exit', () => clear(directory))
}

function clear(directory: string): void {
  if (isOurs(directory)) rmSync(directory, { recursive: true, force: true })
}

function isOurs(directory: string): boolean {
  const stats = lstatSync(directory, { throwIfNoEntry: false })
  return stats !== undefined && stats.isDirectory() && isPrivate(stats)
}

function tryLock(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' })
    return true
  } catch (error) {
    // Windows refuses a name while the file that had it is going.
    if (codeOf(error) === 'EPERM' && process.platform === 'win32') return false
    if (codeOf(error) !== 'EEXIST') throw error
  }
  const holder = holderOf(lock)
  if (holder > 0 && !isAlive(holder) && holderOf(lock) === holder) rmSync(lock, { force: true })
  return false
}

function holderOf(lock: string): number {
  return orElse(0, () => Number(readFileSync(lock, 'utf8')))
}
