import { clearTimeout, setImmediate, setTimeout } from 'node:timers'
import { setTimeout as sleep } from 'node:timers/promises'

const LONGEST_TIMER_MS = 2 ** 31 - 1
const PAUSE_MS = 5

// Taken now, because a host may put fake timers in its place.
export const now = performance.now.bind(performance)

/** Undefined when the time is up. Events that were waiting while this thread was busy are heard first. */
export function upTo<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => setImmediate(resolve, undefined), Math.min(milliseconds, LONGEST_TIMER_MS))
    void promise.then(resolve, reject).then(() => clearTimeout(timer))
  })
}

/** Returns whether it came to hold in time. The last look starts after the time is up. */
export async function until(milliseconds: number, holds: () => boolean | Promise<boolean>): Promise<boolean> {
  const deadline = now() + milliseconds
  for (;;) {
    const start = now()
    if (await holds()) return true
    if (start >= deadline) return false
    // A costly look leaves as much time for the program.
    await sleep(Math.max(PAUSE_MS, now() - start))
  }
}
