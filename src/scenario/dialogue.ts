import { hasOutput, type Channel } from '../check/command-output.js'
import { complaintAbout, search, unseenIn, type Sought } from '../check/sought-text.js'
import type { Command } from '../commands/command.js'
import { CTRL_C, sequenceOf, signalNamed } from '../commands/keys.js'
import { until } from '../commands/waiting.js'
import { excerpt } from '../report/line-diff.js'
import { commandMismatch } from '../report/render-commands.js'
import { InputError } from '../support/errors.js'
import { count, indent, quote } from '../text/show.js'
import { Commands } from './commands.js'
import type { Scenario } from './scenario.js'

/** How long a program that reads no input is given to finish drawing. */
const SCREEN_PATIENCE_MS = 1000

/** What steps and code can do with a command that was left running. */
export class Dialogue {
  readonly command: Command
  readonly #commands: Commands

  constructor(scenario: Scenario, command: Command) {
    this.command = command
    this.#commands = scenario.state(Commands)
  }

  async type(text: string): Promise<void> {
    const { command } = this
    if (command.mode !== 'terminal') return this.#send(() => command.write(`${text}\n`))
    for (const line of text.split('\n')) {
      // Enter is sent apart from the text, or some programs would treat both as pasted.
      if (line) await this.#send(() => command.write(line))
      await this.press('Enter')
    }
  }

  async answer(prompt: Sought, text: string): Promise<void> {
    const { command } = this
    await this.waitFor('output', prompt)
    await command.settle()
    // A prompt redraws itself when it is answered. If it really asks again, the cursor is as far from it as before.
    const place = command.rowsAboveCursor(prompt.text)
    if (command.answered.has(prompt.text) && command.answered.get(prompt.text) !== place) {
      const problem = `The prompt ${quote(prompt.text)} has been answered, and does not seem to be asked again.`
      throw commandMismatch(`${problem} If it is, use: I type "…"`, [command])
    }
    command.answered.set(prompt.text, place)
    await this.type(text)
  }

  async press(key: string): Promise<void> {
    const sequence = sequenceOf(key)
    await this.#send(() => this.command.press(sequence), { interrupts: sequence === CTRL_C })
  }

  async pipeIn(bytes: Uint8Array): Promise<void> {
    if (this.command.mode === 'terminal')
      throw new InputError('A command in a terminal has no pipe. Run it interactively instead.')
    await this.#send(() => this.command.write(bytes))
    this.command.closeInput()
  }

  async closeInput(): Promise<void> {
    await this.#commands.address(this.command).settle()
    this.command.closeInput()
  }

  async signal(name: string): Promise<void> {
    const signal = signalNamed(name)
    await this.#expectRunning(`it cannot be sent ${signal}`)
    this.command.signal(signal)
  }

  stop(): Promise<void> {
    return this.#commands.address(this.command).stop()
  }

  /** Reads only what came after the last wait's match. */
  async waitFor(channel: Channel, sought: Sought): Promise<void> {
    const { command } = this
    const { stdout, stderr, unread, seconds, mode } = command
    const streams = channel === 'output' || mode === 'terminal' ? [stdout, stderr] : [command[channel]]
    const holds = (text: string): boolean => search(sought, text).offset >= 0
    let isFound = false
    await until(seconds * 1000, async () => {
      await command.catchUp()
      isFound = streams.some((stream) => unread.readUpTo(stream, unseenIn(sought), holds))
      return isFound || !command.isRunning
    })
    command.isBusy &&= !isFound
    if (isFound) return
    const lead = command.isRunning
      ? `After ${count(seconds, 'second')}, the ${channel} still lacks`
      : `The command ended, and its ${channel} lacks`
    const remark = streams.some(({ dropped }) => dropped > 0)
      ? '\n\nPart of the output was too long to keep.'
      : hasOutput([command], channel, sought)
        ? '\n\nIt has the text only in what an earlier wait has read.'
        : ''
    throw commandMismatch(`${lead}:\n\n${indent(excerpt(sought.text), 2)}${remark}`, [command])
  }

  /** The screen once the program has responded to the latest key. */
  async screen(): Promise<string> {
    const { command } = this
    if (command.mode !== 'terminal')
      throw new InputError(`${command.title} has no screen. Start it with: I run \`…\` in a terminal`)
    // A screen that is still blank lacks every text.
    await until(command.seconds * 1000, () => !command.isRunning || command.stdout.pieces[0] !== '')
    await command.settle(SCREEN_PATIENCE_MS)
    return command.screen!
  }

  /** Waits for wanted text, unless the check `isRetried`. */
  async expectOnScreen(sought: Sought, isWanted: boolean, isRetried: boolean): Promise<void> {
    const { command } = this
    // A program may pad its lines with spaces, which a person does not see.
    const shows = (text = command.screen ?? ''): boolean =>
      [text, text.replace(/ +$/gm, '')].some((form) => search(sought, form).offset >= 0)
    if (!isWanted || command.mode !== 'terminal') await this.screen()
    await until(isWanted && !isRetried ? command.seconds * 1000 : 0, async () => {
      await command.catchUp()
      return shows() || !command.isRunning
    })
    command.isBusy &&= !isWanted
    if (shows() !== isWanted)
      throw commandMismatch(
        complaintAbout({ label: 'The screen', text: command.screen! }, sought, isWanted),
        [command],
      )
  }

  /** An interruption is also meant for a program that is busy, or whose stdin is closed. */
  async #send(send: () => void, { interrupts = false } = {}): Promise<void> {
    await this.command.settle(interrupts ? 0 : undefined)
    await this.#expectRunning('it takes no input')
    if (!this.command.isInputOpen && !interrupts)
      throw new InputError(`The stdin of ${this.command.title} is closed, so it takes no more input.`)
    send()
  }

  async #expectRunning(consequence: string): Promise<void> {
    const command = this.#commands.address(this.command)
    await command.catchUp()
    if (command.isRunning) return
    const advice = command.mode === 'foreground' ? ' To leave it running, write: I run `…` interactively' : ''
    throw commandMismatch(`The command has ended, so ${consequence}.${advice}`, [command])
  }
}
