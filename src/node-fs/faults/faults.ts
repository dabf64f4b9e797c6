import { closeSync, openSync, readSync, writeSync } from '../../support/real-fs.js'
import type { meetFaults } from './meet-faults.js'

/** Tells the preload of a child process where the log of faults is. */
export const LOG_VARIABLE = 'CUCUMBER_FS_FAULTS'

export type Action = 'reading' | 'writing' | 'removing' | 'renaming'

export interface PathFault {
  readonly action: Action
  readonly code: string
  readonly once: boolean
  /** `base` has `/` between its names and at its end. `source` is a regular expression for what follows it. */
  readonly globs: readonly { readonly base: string; readonly source: string }[]
}

export interface FullDisk {
  /** How many more bytes can be written. */
  readonly room: number
}

type Event =
  | { readonly kind: 'begin'; readonly id: number; readonly fault: PathFault | FullDisk }
  | { readonly kind: 'meet'; readonly id: number }
  | { readonly kind: 'use'; readonly bytes: number }
  | { readonly kind: 'recover' }

/**
 * The faults in force, as the sum of a list of events. Processes share them by appending those events to one
 * log file, so that `once` and the room on a full disk count across all of them.
 */
export class Faults {
  /** The absolute paths of the descriptors that the code under test has open. */
  readonly openPaths = new Map<number, string>()
  /** Set before the first fault begins, so that a run without faults never loads their rules. */
  meetFaults: typeof meetFaults | undefined
  readonly #onPaths = new Map<number, PathFault>()
  readonly #met = new Set<number>()
  #full: { readonly id: number; room: number } | undefined
  #count = 0
  #log: { readonly fd: number; position: number } | undefined

  /** Call it before the first fault begins. */
  shareThrough(logFile: string): void {
    this.#log = { fd: openSync(logFile, 'a+'), position: 0 }
  }

  stopSharing(): void {
    this.#catchUp()
    if (this.#log) closeSync(this.#log.fd)
    this.#log = undefined
  }

  /** Returns the fault's id. */
  begin(fault: PathFault | FullDisk): number {
    this.#record({ kind: 'begin', id: ++this.#count, fault })
    return this.#count
  }

  recover(): void {
    this.#record({ kind: 'recover' })
  }

  wasMet(id: number): boolean {
    this.#catchUp()
    return this.#met.has(id)
  }

  areInForce(): boolean {
    this.#catchUp()
    return this.#full !== undefined || this.#onPaths.size > 0
  }

  concern(action: Action): boolean {
    return [...this.#onPaths.values()].some((fault) => fault.action === action)
  }

  /** The error code that this action meets at any of these absolute paths, if there is one. */
  meet(action: Action, paths: readonly string[]): string | undefined {
    for (const [id, fault] of this.#onPaths) {
      if (fault.action !== action || !paths.some((path) => covers(fault, path))) continue
      this.#record({ kind: 'meet', id })
      return fault.code
    }
    return undefined
  }

  get room(): number {
    return Math.max(0, this.#full?.room ?? Infinity)
  }

  /** A negative number gives room back. */
  useRoom(bytes: number): void {
    if (this.#full && bytes !== 0) this.#record({ kind: 'use', bytes })
  }

  runOutOfRoom(): void {
    if (this.#full) this.#record({ kind: 'meet', id: this.#full.id })
  }

  #record(event: Event): void {
    if (!this.#log) return this.#apply(event)
    writeSync(this.#log.fd, `${JSON.stringify(event)}\n`)
    this.#catchUp()
  }

  #catchUp(): void {
    const log = this.#log
    for (let size = 1024; log; size *= 2) {
      const buffer = Buffer.allocUnsafe(size)
      const count = readSync(log.fd, buffer, 0, size, log.position)
      const end = buffer.subarray(0, count).lastIndexOf('\n') + 1
      log.position += end
      for (const line of buffer.toString('utf8', 0, end).split('\n').slice(0, -1))
        this.#apply(JSON.parse(line) as Event)
      if (count < size) return
    }
  }

  #apply(event: Event): void {
    if (event.kind === 'begin') {
      if ('room' in event.fault) this.#full = { id: event.id, room: event.fault.room }
      else this.#onPaths.set(event.id, event.fault)
    } else if (event.kind === 'meet') {
      this.#met.add(event.id)
      if (this.#onPaths.get(event.id)?.once) this.#onPaths.delete(event.id)
    } else if (event.kind === 'recover') {
      this.#onPaths.clear()
      this.#full = undefined
    } else if (this.#full) this.#full.room -= event.bytes
  }
}

/** As in .gitignore, a glob that matches a directory covers everything in it. */
function covers({ globs }: PathFault, path: string): boolean {
  return globs.some(({ base, source }) => {
    if (!path.startsWith(base) || path === base) return false
    const [regexp, names] = [new RegExp(source, 'su'), path.slice(base.length).split('/')]
    return names.some((_, index) => regexp.test(names.slice(0, index + 1).join('/')))
  })
}
