import type { Terminal } from '@xterm/headless'
import { optionalPeer } from '../support/optional-peer.js'

export const SCREEN_SIZE = { cols: 80, rows: 24 }

/** Who needs the two optional packages, and how to install both. */
export const FOR_A_TERMINAL = ['A command in a terminal', '@lydell/node-pty @xterm/headless'] as const

const xterm = optionalPeer<typeof import('@xterm/headless')>('@xterm/headless', ...FOR_A_TERMINAL)

/** What a terminal shows. */
export class Screen {
  readonly #terminal: Terminal
  #drawn: Promise<void> = Promise.resolve()

  /** `reply` takes the terminal's answers to a program's questions, such as where the cursor is. */
  constructor(reply: (data: string) => void) {
    this.#terminal = new (xterm().Terminal)({ ...SCREEN_SIZE, scrollback: 0, allowProposedApi: true })
    this.#terminal.onData(reply)
  }

  /** Resolves when all that was written is on the screen. */
  get drawn(): Promise<void> {
    return this.#drawn
  }

  /** A row that the terminal wrapped is joined to the one above. */
  get text(): string {
    const { active } = this.#terminal.buffer
    let text = ''
    for (let row = 0; row < SCREEN_SIZE.rows; row++) {
      const line = active.getLine(active.baseY + row)
      text += (row > 0 && !line?.isWrapped ? '\n' : '') + (line?.translateToString(true) ?? '')
    }
    return text.replace(/\n+$/, '')
  }

  /** For the last row that has the text, at the cursor or above it. */
  rowsAboveCursor(text: string): number | undefined {
    const { active } = this.#terminal.buffer
    for (let row = active.cursorY; row >= 0; row--)
      if (
        active
          .getLine(active.baseY + row)
          ?.translateToString()
          .includes(text)
      )
        return active.cursorY - row
    return undefined
  }

  write(chunk: Uint8Array): void {
    this.#drawn = new Promise((resolve) => this.#terminal.write(chunk, resolve))
  }

  /** A full-screen program may have asked for other codes for the arrows, Home and End. */
  asSent(key: string): string {
    const isOther = this.#terminal.modes.applicationCursorKeysMode && /^.\[[A-DHF]$/.test(key)
    return isOther ? key.replace('[', 'O') : key
  }
}
