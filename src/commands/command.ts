import { codeOf, InputError, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { Capture, type Allowance } from './capture.js'
import type { Ending } from './command-record.js'
import type { FinishedCommand } from './disorderly-ending.js'
import { launchOnPipes } from './launch-on-pipes.js'
import type { Launch, Launched } from './launch.js'
import { ProcessFamily } from './process-family.js'
import { upTo } from './waiting.js'

/** How long a command's streams may stay open after it, before they are taken to be a background child's. */
const LINGER_MS = 100

export interface Plan extends Pick<FinishedCommand, 'command' | 'title' | 'note' | 'shellCode'> {
  /** The time limit. */
  readonly seconds: number
}

/** One run of a program. What it leaves in the background lives, and is listened to, until `close`. */
export class Command implements FinishedCommand {
  readonly command: string
  readonly title: string
  readonly note: string | undefined
  readonly shellCode: string | undefined
  readonly seconds: number
  readonly stdout: Capture
  readonly stderr: Capture
  ending: Ending = { state: 'running' }
  readonly #family = new ProcessFamily()
  #launching: Promise<unknown> | undefined
  #process!: Launched
  #ended!: Promise<Ending>

  constructor(plan: Plan, allowance: Allowance) {
    this.command = plan.command
    this.title = plan.title
    this.note = plan.note
    this.shellCode = plan.shellCode
    this.seconds = plan.seconds
    this.stdout = new Capture(allowance)
    this.stderr = new Capture(allowance)
  }

  async start(launch: Launch): Promise<void> {
    try {
      await (this.#launching = this.#launch(launch))
    } catch (error) {
      if (error instanceof InputError) throw error
      const cause =
        codeOf(error) === 'ENOENT' ? 'the interpreter on its #! line was not found' : messageOf(error)
      throw new InputError(`Cannot start ${quote(launch.program)}: ${cause}.`)
    }
  }

  /** Gives it all of its input. */
  feed(input: string | Uint8Array): void {
    this.#process.write(Buffer.from(input))
    this.#process.closeInput()
  }

  /** Waits for its end, and stops it if it overruns. */
  async finish(): Promise<void> {
    const isLate = !(await upTo(this.seconds * 1000, this.#process.exit))
    if (isLate) await this.#family.stop()
    await this.#ended
    if (isLate) this.ending = { overran: this.seconds }
  }

  async close(): Promise<void> {
    await this.#launching?.catch(() => undefined)
    try {
      await this.#family.stop()
    } finally {
      this.#process?.close()
    }
  }

  async #launch(launch: Launch): Promise<void> {
    const environment = { ...launch.environment, [this.#family.marker]: '1' }
    this.#process = await launchOnPipes({ ...launch, environment }, this)
    this.#family.adopt(this.#process)
    this.#ended = this.#awaitEnd(this.#process)
  }

  /** It counts as running until all that it wrote has been read. */
  async #awaitEnd(launched: Launched): Promise<Ending> {
    const ending = await launched.exit
    await launched.catchUp()
    await upTo(LINGER_MS, launched.closed)
    return (this.ending = ending)
  }
}
