import { osFs } from '../backends/os-fs.js'
import type { Location } from '../fs/file-system.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { processSpace, shortHash, startOf, uniqueName } from '../support/process-identity.js'
import { closeSync, mkdirSync, openSync, writeFileSync, chmodSync } from '../support/real-fs.js'
import type { OriginalState } from './original.js'

export const JOURNAL_VERSION = 1
export const LOG_NAME = 'journal.jsonl'

export interface JournalHome {
  readonly testDir: AbsolutePath
  /** The directory that journals are made in. */
  readonly journalRoot: AbsolutePath
}

export interface JournalHeader {
  readonly version: number
  readonly project: string
}

/** A path on the disk, or on the storage called `storage` beneath the filesystem registered as `fs`. */
export interface JournalPlace {
  readonly path: string
  readonly fs?: string
  readonly storage?: string
}

export type JournalEvent =
  | { readonly original: OriginalState }
  | { readonly changing: number }
  | { readonly left: string }
  | { readonly released: true }

export function journalPrefix(testDir: AbsolutePath): string {
  return `cucumber-fs-undo-${shortHash(testDir.toString())}-`
}

/** The owner is in the name, so that a rename claims a journal in one step. */
export function ownedName(testDir: AbsolutePath): string {
  return `${journalPrefix(testDir)}${processSpace()}-${process.pid}-${startOf(process.pid)}-${uniqueName()}`
}

/** A private directory with the saved originals and a log. Each line is written before the change it tells of. */
export class JournalFile {
  readonly directory: Location
  readonly #log: number

  constructor({ testDir, journalRoot }: JournalHome) {
    const path = journalRoot.child(ownedName(testDir))
    mkdirSync(path.toString(), 0o700)
    chmodSync(path.toString(), 0o700)
    this.directory = { fs: osFs(), path }
    this.#log = openSync(path.child(LOG_NAME).toString(), 'ax', 0o600)
    this.#write({ version: JOURNAL_VERSION, project: testDir.toString() })
  }

  append(place: JournalPlace, event: JournalEvent): void {
    this.#write({ ...place, ...event })
  }

  close(): void {
    closeSync(this.#log)
  }

  #write(line: JournalHeader | (JournalPlace & JournalEvent)): void {
    writeFileSync(this.#log, `${JSON.stringify(line)}\n`)
  }
}
