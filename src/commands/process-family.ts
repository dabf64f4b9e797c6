import type { ChildProcess } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { startOf, uniqueName } from '../support/process-identity.js'
import { inWords } from '../text/show.js'
import { childProcess } from './child-process.js'
import { hasVariable, processesSince } from './process-table.js'
import { killIfWeDie } from './watchdog.js'

const PATIENCE_MS = 5000
const PAUSE_MS = 5

const living = new Set<ProcessFamily>()
let threadMarker: string | undefined

/** A command's process and everything that it starts. */
export class ProcessFamily {
  /** The name of a variable for the command's environment. It gives away children that leave the group. */
  readonly marker: string
  /** The id of the process group, until it is known to be empty and so may be given to a stranger. */
  #group: number | undefined
  #startTick: number | undefined

  constructor() {
    if (!threadMarker) process.on('exit', () => living.forEach((family) => family.#kill()))
    threadMarker ??= `CUCUMBER_FS_COMMAND_${uniqueName()}_`
    this.marker = threadMarker + uniqueName()
    living.add(this)
    ProcessFamily.#tellWatchdog()
  }

  /** `child` has just been started, as the leader of a new session. */
  adopt(child: ChildProcess): void {
    const { pid } = child
    if (pid === undefined) return
    this.#group = pid
    if (process.platform === 'linux') this.#startTick = Number(startOf(pid))
    ProcessFamily.#tellWatchdog()
    child.once('exit', () => {
      if (process.platform !== 'win32' && signal(-pid, 0)) return
      this.#group = undefined
      ProcessFamily.#tellWatchdog()
    })
  }

  /** Kills them all, and waits until they are gone. */
  async stop(): Promise<void> {
    if (!living.has(this)) return
    let survivors = this.#kill()
    for (let waited = 0; survivors.length > 0 && waited < PATIENCE_MS; waited += PAUSE_MS) {
      await sleep(PAUSE_MS)
      survivors = this.#kill()
    }
    living.delete(this)
    ProcessFamily.#tellWatchdog()
    if (survivors.length > 0)
      throw new Error(
        `A command started processes that cannot be killed: ${inWords(survivors.map(String), 10)}.`,
      )
  }

  /** Returns the ids of those that were still there. */
  #kill(): number[] {
    const group = this.#group
    // Looked up first, while children still have their parents.
    const members = this.#members()
    for (const pid of members ?? []) signal(pid, 'SIGKILL')
    if (group === undefined) return members ?? []
    const wasThere = process.platform === 'win32' ? killTree(group) : signal(-group, 'SIGKILL')
    return members ?? (wasThere ? [group] : [])
  }

  #members(): number[] | undefined {
    if (!this.#startTick) return undefined
    const candidates = processesSince(this.#startTick)
    const members = new Set(
      candidates
        .filter(({ pid, session }) => session === this.#group || hasVariable(pid, this.marker))
        .map(({ pid }) => pid),
    )
    for (const member of members) {
      for (const { pid, parent } of candidates) if (parent === member) members.add(pid)
    }
    return [...members]
  }

  static #tellWatchdog(): void {
    const groups = [...living].flatMap((family) => family.#group ?? [])
    killIfWeDie(living.size > 0 ? threadMarker : undefined, groups)
  }
}

function signal(pid: number, name: 'SIGKILL' | 0): boolean {
  try {
    return process.kill(pid, name)
  } catch {
    return false
  }
}

function killTree(pid: number): boolean {
  const taskkill = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\taskkill.exe`
  const options = { stdio: 'ignore', windowsHide: true } as const
  return childProcess().spawnSync(taskkill, ['/pid', String(pid), '/t', '/f'], options).status === 0
}
