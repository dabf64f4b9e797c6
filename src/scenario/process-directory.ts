import { setTimeout as sleep } from 'node:timers/promises'
import { BroadcastChannel, isMainThread, threadId } from 'node:worker_threads'
import type { AbsolutePath } from '../path/absolute-path.js'
import { InputError } from '../support/errors.js'
import { isMockFsActive } from '../support/mock-fs.js'
import { notice } from '../support/notice.js'
import { existsSync } from '../support/real-fs.js'

export type ChdirOption = boolean | 'auto'

const IN_WORKER =
  "This scenario runs in a worker thread, as under Cucumber 13's --parallel, where process.chdir is forbidden. " +
  "The steps work from the scenario's own directory, but process.cwd() does not follow: " +
  "give files.cwd to the code under test, or import 'cucumber-fs/intercept'."

/** The process's own working directory, kept in step with the scenario's where that can be done. */
export class ProcessDirectory {
  readonly #option: ChdirOption
  readonly canMove: boolean
  /** `process.cwd()` and `process.chdir()` are intercepted, and work on the scenario's default filesystem. */
  isSimulated = false
  /** Open until some worker has given the notice. */
  #workers: BroadcastChannel | undefined
  readonly #rivals: number[] = []

  constructor(option: ChdirOption) {
    this.#option = option
    this.canMove = isMainThread && option !== false
    if (isMainThread || option !== 'auto') return
    this.#workers = new BroadcastChannel('cucumber-fs:chdir')
    this.#workers.onmessage = (event) => this.#rivals.push((event as MessageEvent).data as number)
    this.#workers.unref()
  }

  get follows(): boolean {
    return this.canMove || this.isSimulated
  }

  /** Undefined if the process does not follow, or its directory has been removed. */
  get current(): string | undefined {
    try {
      return this.follows ? process.cwd() : undefined
    } catch {
      return undefined
    }
  }

  async enter(directory: AbsolutePath): Promise<void> {
    if (this.follows) process.chdir(directory.toString())
    else if (this.#option === true)
      throw new InputError(`chdir: true cannot be kept. ${IN_WORKER} Then set chdir: false.`)
    else await this.#giveNoticeOnce()
  }

  returnTo(directory: AbsolutePath): void {
    if (!this.follows || this.current === directory.toString()) return
    // mock-fs keeps a working directory of its own, and need not hold this one.
    if (!isMockFsActive() || existsSync(directory.toString())) process.chdir(directory.toString())
  }

  /** When several workers get here together, only the one with the lowest id prints the notice. */
  async #giveNoticeOnce(): Promise<void> {
    const workers = this.#workers
    if (!workers) return
    this.#workers = undefined
    await sleep(1)
    if (this.#rivals.length === 0) {
      workers.postMessage(threadId)
      await sleep(50)
      if (this.#rivals.every((id) => id > threadId)) notice(`${IN_WORKER} chdir: false silences this.`)
    }
    workers.close()
  }
}
