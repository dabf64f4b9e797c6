import { orElse } from '../support/errors.js'
import { existsSync, readdirSync, readFileSync } from '../support/real-fs.js'
import { now } from './waiting.js'

/** Too short a time for the system to hand out every process id and start again. */
const YOUNG_MS = 200

interface ProcessEntry {
  readonly pid: number
  readonly parent: number
  readonly session: number
  /** When it started. */
  readonly tick: number
}

/** The start of a process, by the system's clock and by ours. */
export interface Birth {
  readonly pid: number
  readonly tick: number
  readonly time: number
}

/** The living processes that started with this one or later. Only Linux tells. */
export function processesSince(birth: Birth): ProcessEntry[] {
  return idsSince(birth).flatMap((pid) => {
    const line = readOrEmpty(`/proc/${pid}/stat`)
    const [state, parent, , session, ...rest] = line.slice(line.lastIndexOf(')') + 2).split(' ')
    const tick = Number(rest[15])
    return state !== 'Z' && tick >= birth.tick
      ? [{ pid, parent: Number(parent), session: Number(session), tick }]
      : []
  })
}

/** Ids are handed out in order, which spares a quick command a look at every process of the machine. */
function idsSince({ pid: first, time }: Birth): number[] {
  const last = now() - time < YOUNG_MS ? Number(readOrEmpty('/proc/sys/kernel/ns_last_pid')) : 0
  if (last === first && !existsSync(`/proc/${first}`)) return []
  const lowest = last >= first ? first : 1
  return orElse([], () => readdirSync('/proc'))
    .map(Number)
    .filter((pid) => pid >= lowest)
}

export function hasVariable(pid: number, name: string): boolean {
  return readOrEmpty(`/proc/${pid}/environ`).includes(`${name}=`)
}

/** A process may end, or be another user's, at any point. */
export function readOrEmpty(path: string): string {
  return orElse('', () => readFileSync(path, 'utf8'))
}
