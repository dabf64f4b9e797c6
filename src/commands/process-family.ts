import { startOf, uniqueName } from '../support/process-identity.js'
import { inWords } from '../text/show.js'
import { childProcess } from './child-process.js'
import type { Launched } from './launch.js'
import { hasVariable, processesSince, type Birth } from './process-table.js'
import { now, until } from './waiting.js'
import { killIfWeDie } from './watchdog.js'

/** How long processes have between SIGTERM and SIGKILL. */
const GRACE_MS = 2000
const PATIENCE_MS = 5000

const isWindows = process.platform === 'win32'

const living = new Set<ProcessFamily>()
let threadMarker: string | undefined

/** A command's process and everything that it starts. */
export class ProcessFamily {
  /** The name of a variable for the command's environment. It gives away children that leave the group. */
  readonly marker: string
  /** The id of the process group, until it is known to be empty and so may be given to a stranger. */
  #group: number | undefined
  #birth: Birth | undefined
  /** The start of each member seen so far, by id. One may lose the parent that gave it away. */
  readonly #known = new Map<number, number>()
  #stopping: Promise<void> | undefined

  constructor() {
    if (!threadMarker) process.on('exit', () => living.forEach((family) => family.#send('SIGKILL')))
    threadMarker ??= `CUCUMBER_FS_COMMAND_${uniqueName()}_`
    this.marker = threadMarker + uniqueName()
    living.add(this)
    ProcessFamily.#tellWatchdog()
  }

  adopt({ pid, exit }: Launched): void {
    this.#group = pid
    const tick = process.platform === 'linux' ? Number(startOf(pid)) : 0
    if (tick) this.#birth = { pid, tick, time: now() }
    ProcessFamily.#tellWatchdog()
    const forgetGroup = (): void => {
      if (!isWindows && signal(-pid, 0)) return
      this.#group = undefined
      ProcessFamily.#tellWatchdog()
    }
    exit.then(forgetGroup, forgetGroup)
  }

  /** The ids of those that live. Only Linux tells. */
  members(): number[] | undefined {
    if (!this.#birth) return undefined
    const candidates = processesSince(this.#birth)
    const members = new Set(
      candidates.filter(
        ({ pid, session, tick }) =>
          // node-pty returns before its child has started a session.
          pid === this.#group ||
          session === this.#group ||
          this.#known.get(pid) === tick ||
          hasVariable(pid, this.marker),
      ),
    )
    for (const { pid, tick } of members) {
      this.#known.set(pid, tick)
      for (const candidate of candidates) if (candidate.parent === pid) members.add(candidate)
    }
    return Array.from(members, ({ pid }) => pid)
  }

  /** Asks them all to end, kills those that do not, and waits until they are gone. */
  stop(): Promise<void> {
    return (this.#stopping ??= this.#stop())
  }

  async #stop(): Promise<void> {
    let survivors = this.#send('SIGTERM')
    const areGoneAfter = (name: Signal) => (): boolean => (survivors = this.#send(name)).length === 0
    if (survivors.length > 0) {
      // A suspended process cannot act on SIGTERM.
      this.#send('SIGCONT')
      if (!(await until(GRACE_MS, areGoneAfter(0)))) await until(PATIENCE_MS, areGoneAfter('SIGKILL'))
    }
    living.delete(this)
    ProcessFamily.#tellWatchdog()
    if (survivors.length > 0)
      throw new Error(
        `A command started processes that cannot be killed: ${inWords(survivors.map(String), 10)}.`,
      )
  }

  /** Returns the ids of those that were still there. */
  #send(name: Signal): number[] {
    const group = this.#group
    if (isWindows && group !== undefined) {
      if (name === 'SIGTERM' || name === 'SIGKILL') killTree(group)
      // It holds its working directory until its exit is seen.
      return [group]
    }
    // Looked up first, while children still have their parents.
    const members = this.members()
    for (const pid of members ?? []) signal(pid, name)
    // Many programs take a second SIGTERM as an order to skip their clean-up.
    if (group === undefined || (members && name !== 'SIGKILL')) return members ?? []
    const wasThere = signal(-group, name)
    return members ?? (wasThere ? [group] : [])
  }

  static #tellWatchdog(): void {
    killIfWeDie(
      threadMarker!,
      [...living].flatMap((family) => family.#group ?? []),
    )
  }
}

type Signal = NodeJS.Signals | 0

/** Returns whether it was delivered. A negative id names a group. */
export function signal(pid: number, name: Signal): boolean {
  try {
    return process.kill(pid, name)
  } catch {
    return false
  }
}

/** Where `taskkill` is missing or refuses, as Wine's does, at least the command itself is killed. */
function killTree(pid: number): void {
  const taskkill = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\taskkill.exe`
  const options = { stdio: 'ignore', windowsHide: true } as const
  const { status } = childProcess().spawnSync(taskkill, ['/pid', String(pid), '/t', '/f'], options)
  if (status !== 0) signal(pid, 'SIGKILL')
}
