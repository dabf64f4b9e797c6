import { each } from '../../support/each.js'
import { isUnanswered } from '../web/web-service.js'
import { CONCURRENCY } from './connection.js'
import { Known } from './known.js'

/** Brings one directory's marker in line with its entries. */
interface Settlement {
  addMarker(): Promise<void>
  dropPlaceholder(): Promise<void>
}

/**
 * Changes to a bucket that overlap in time form one batch. They share what they learn, and the last to finish
 * sets the markers. So a directory that is made and filled, or emptied and removed, never gets a marker.
 */
export class Batch {
  readonly #unsettled = new Map<string, Settlement>()
  #known: Known | undefined
  #members = 0
  #started = 0
  #closing: Promise<void> | undefined

  /** Outside a batch nothing is remembered, so every look asks the bucket. */
  get known(): Known {
    return this.#known ?? new Known()
  }

  async join<Result>(work: () => Promise<Result>): Promise<Result> {
    while (this.#closing) await this.#closing.catch(() => undefined)
    if (this.#members++ === 0) {
      this.#known = new Known()
      this.#started++
    }
    let result: Result
    try {
      result = await work()
    } catch (error) {
      // Writing markers to a silent server would only double the wait.
      if (isUnanswered(error)) this.#unsettled.clear()
      await this.#leave().catch(() => undefined)
      throw error
    }
    await this.#leave()
    return result
  }

  /** Reads again if a batch began meanwhile, because the bucket may then have shown a directory as missing. */
  async look<Result>(read: (known: Known) => Promise<Result>): Promise<Result> {
    for (;;) {
      const started = this.#started
      const result = await read(this.known)
      if (started === this.#started) return result
    }
  }

  settleLater(prefix: string, settlement: Settlement): void {
    this.#unsettled.set(prefix, settlement)
  }

  async #leave(): Promise<void> {
    if (--this.#members > 0) return
    try {
      await (this.#closing = this.#settle())
    } finally {
      this.#known = this.#closing = undefined
    }
  }

  /** New markers come first, so that a failure in between makes no directory vanish. */
  async #settle(): Promise<void> {
    const settlements = [...this.#unsettled.values()]
    this.#unsettled.clear()
    await each(settlements, CONCURRENCY, (settlement) => settlement.addMarker())
    await each(settlements, CONCURRENCY, (settlement) => settlement.dropPlaceholder())
  }
}
