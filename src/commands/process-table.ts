import { readdirSync, readFileSync } from '../support/real-fs.js'

interface ProcessEntry {
  readonly pid: number
  readonly parent: number
  readonly session: number
}

/** The living processes that started at this tick or later. Only Linux tells. */
export function processesSince(tick: number): ProcessEntry[] {
  return orElse([], () => readdirSync('/proc'))
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name) => {
      const line = orElse('', () => readFileSync(`/proc/${name}/stat`, 'latin1'))
      const [state, parent, , session, ...rest] = line.slice(line.lastIndexOf(')') + 2).split(' ')
      const isWanted = state !== 'Z' && Number(rest[15]) >= tick
      return isWanted ? [{ pid: Number(name), parent: Number(parent), session: Number(session) }] : []
    })
}

export function hasVariable(pid: number, name: string): boolean {
  return orElse(false, () => readFileSync(`/proc/${pid}/environ`).includes(`${name}=`))
}

/** A process may end, or be another user's, at any point. */
function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read()
  } catch {
    return fallback
  }
}
