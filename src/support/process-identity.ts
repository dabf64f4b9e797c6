import { createHash, randomBytes } from 'node:crypto'
import { hostname } from 'node:os'
import { codeOf, orElse } from './errors.js'
import { readFileSync, readlinkSync } from './real-fs.js'

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 10)
}

let randomStem: string | undefined
let namesMade = 0

/** Never the same twice in a thread, and not to be guessed by another user. */
export function uniqueName(): string {
  randomStem ??= randomBytes(4).toString('hex')
  return randomStem + (namesMade++).toString(36)
}

let space: string | undefined

/** Names the set of processes in which ours has its id: a container's ids mean nothing outside it. */
export function processSpace(): string {
  space ??= shortHash(orElse('', () => hostname() + readlinkSync('/proc/self/ns/pid')))
  return space
}

/** When a process started, in ticks, which tells it from a later one with its id. `0` off Linux. */
export function startOf(pid: number): string {
  return statusOf(pid)?.start ?? '0'
}

export function isAlive(pid: number, start = '0'): boolean {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return false
  }
  const status = statusOf(pid)
  return !status || (status.state !== 'Z' && (start === '0' || status.start === start))
}

/** Whether nobody but this user can have written it. Windows has no such bits, and gives each user a temp directory. */
export function isPrivate({ uid, mode = 0 }: { uid?: number; mode?: number }): boolean {
  return !process.geteuid || (uid === process.geteuid() && (mode & 0o022) === 0)
}

function statusOf(pid: number): { state?: string; start?: string } | undefined {
  const line = orElse(undefined, () => readFileSync(`/proc/${pid}/stat`, 'utf8'))
  const fields = line?.slice(line.lastIndexOf(')') + 2).split(' ')
  return fields && { state: fields[0], start: fields[19] }
}
