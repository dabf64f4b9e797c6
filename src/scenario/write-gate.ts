import { setTimeout as sleep } from 'node:timers/promises'

const MAX_WAIT_MS = 30_000

/** A step that timed out runs on. This keeps it from writing during the clean-up, or after it. */
export class WriteGate {
  #isClosed = false
  #underWay = 0

  get isClosed(): boolean {
    return this.#isClosed
  }

  async admit<Value>(write: () => Promise<Value>): Promise<Value> {
    if (this.#isClosed)
      throw new Error('The scenario that this path belongs to has ended, so nothing was written.')
    this.#underWay++
    try {
      return await write()
    } finally {
      this.#underWay--
    }
  }

  /** Admits no more writes, and waits for those under way. */
  async close(): Promise<void> {
    this.#isClosed = true
    for (let waited = 0; this.#underWay > 0 && waited < MAX_WAIT_MS; waited += 5) await sleep(5)
  }
}
