import { codeOf, InputError, messageOf } from '../support/errors.js'
import { quote } from '../text/show.js'
import { Capture, type Allowance } from './capture.js'
import type { Ending } from './command-record.js'
import type { FinishedCommand } from './disorderly-ending.js'
import { CTRL_C, CTRL_D } from './keys.js'
import { launchOnPipes } from './launch-on-pipes.js'
import type { Launch, Launched, Mode } from './launch.js'
import { ProcessFamily, signal } from './process-family.js'
import type { Terminal } from './terminal.js'
import { UnreadOutput } from './unread-output.js'
import { now, upTo } from './waiting.js'

/** How long a command's streams may stay open after it, before they are taken to be a background child's. */
const LINGER_MS = 100

/** Where it cannot be seen whether a program in a terminal wants input, it is given this long. */
const BLIND_PATIENCE_MS = 1000

export interface Plan extends Pick<FinishedCommand, 'command' | 'title' | 'note' | 'shellCode'> {
  readonly mode: Mode
  /** The time limit: for the whole run in the foreground, and otherwise for each wait. */
  readonly seconds: number
}

/** One run of a program. What it leaves in the background lives, and is listened to, until `close`. */
export class Command implements FinishedCommand {
  readonly command: string
  readonly title: string
  readonly note: string | undefined
  readonly shellCode: string | undefined
  readonly mode: Mode
  readonly seconds: number
  readonly stdout: Capture
  readonly stderr: Capture
  readonly unread: UnreadOutput
  ending: Ending = { state: 'running' }
  isInputOpen = true
  wasStopped = false
  /** No wait has found its text since it was started or last given something to do. */
  isBusy = true
  /** For each prompt that was answered in a terminal, how many rows it stood above the cursor. */
  readonly answered = new Map<string, number | undefined>()
  readonly #family = new ProcessFamily()
  #terminal: Terminal | undefined
  #launching: Promise<unknown> | undefined
  #process!: Launched
  #ended!: Promise<Ending>
  #hasExited = false
  /** When it was last started, typed to or signalled. */
  #touchedAt = now()

  constructor(plan: Plan, allowance: Allowance) {
    this.command = plan.command
    this.title = plan.title
    this.note = plan.note
    this.shellCode = plan.shellCode
    this.mode = plan.mode
    this.seconds = plan.seconds
    this.stdout = new Capture(allowance)
    this.stderr = new Capture(allowance)
    this.unread = new UnreadOutput([this.stdout, this.stderr])
  }

  get pid(): number {
    return this.#process.pid
  }

  get isRunning(): boolean {
    return 'state' in this.ending
  }

  get screen(): string | undefined {
    return this.#terminal?.screen.text
  }

  rowsAboveCursor(text: string): number | undefined {
    return this.#terminal?.screen.rowsAboveCursor(text)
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

  /** Takes in what it has written so far. */
  async catchUp(): Promise<void> {
    await (this.#hasExited ? this.#ended : this.#process.catchUp())
  }

  /** Waits until a program in a terminal has drawn its screen and wants input, or for this long. */
  async settle(
    patience = process.platform === 'linux' ? this.seconds * 500 : BLIND_PATIENCE_MS,
  ): Promise<void> {
    await this.#terminal?.awaitReader(patience, () => this.#family.members())
    await this.catchUp()
  }

  /** Gives it a key's sequence. On a pipe, the keys that a terminal would act on have their effect all the same. */
  press(key: string): void {
    if (this.#terminal) this.write(key)
    else if (key === CTRL_C) this.#signalGroup('SIGINT')
    else if (key === CTRL_D) this.closeInput()
    else this.write(key === '\r' ? '\n' : key)
  }

  write(input: string | Uint8Array): void {
    this.#touch()
    this.#process.write(Buffer.from(input))
  }

  closeInput(): void {
    this.#touch()
    this.isInputOpen = this.mode === 'terminal'
    this.#process.closeInput()
  }

  signal(name: NodeJS.Signals): void {
    if (process.platform === 'win32' && name !== 'SIGTERM' && name !== 'SIGKILL')
      throw new InputError(
        `Windows cannot send ${name}. It has only TERM and KILL, which end a program at once.`,
      )
    this.#touch()
    if (!this.#hasExited) signal(this.pid, name)
  }

  /** Waits for its end, and returns whether that came in time. */
  async ends(milliseconds = this.seconds * 1000): Promise<boolean> {
    if (!(await upTo(milliseconds, this.#process.exit))) return false
    await this.#ended
    return true
  }

  /** Whether it still runs this long after it was last started, typed to or signalled. */
  async outlasts(milliseconds: number): Promise<boolean> {
    return !(await this.ends(Math.max(0, this.#touchedAt + milliseconds - now())))
  }

  /** Waits for its end, and stops it if it overruns. */
  async finish(): Promise<void> {
    if (await this.ends()) return
    await this.stop()
    this.ending = { overran: this.seconds }
  }

  /** Ends it, with all that it started. */
  async stop(): Promise<void> {
    this.wasStopped ||= !this.#hasExited
    await this.#family.stop()
    await this.#ended
  }

  async close(): Promise<void> {
    await this.#launching?.catch(() => undefined)
    try {
      await this.#family.stop()
    } finally {
      this.#process?.close()
    }
    if (this.#terminal) await this.#ended
  }

  #touch(): void {
    this.#touchedAt = now()
    this.isBusy = true
  }

  #signalGroup(name: NodeJS.Signals): void {
    this.#touch()
    if (!this.#hasExited && !signal(-this.pid, name)) signal(this.pid, name)
  }

  async #launch(plain: Launch): Promise<void> {
    const launch = { ...plain, environment: { ...plain.environment, [this.#family.marker]: '1' } }
    if (this.mode === 'terminal') this.#terminal = new (await import('./terminal.js')).Terminal(launch, this)
    this.#process = this.#terminal ?? (await launchOnPipes(launch, this))
    this.#touch()
    this.#family.adopt(this.#process)
    this.#ended = this.#awaitEnd(this.#process)
  }

  /** It counts as running until all that it wrote has been read. */
  async #awaitEnd(launched: Launched): Promise<Ending> {
    const ending = await launched.exit
    this.#hasExited = true
    await launched.catchUp()
    await upTo(LINGER_MS, launched.closed)
    return (this.ending = ending)
  }
}
