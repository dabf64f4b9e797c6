import type { Ending } from './command-record.js'
import type { Environment } from './environment.js'

/** How a command is attached. Only a `foreground` one is waited for by the step that starts it. */
export type Mode = 'foreground' | 'background' | 'interactive' | 'terminal'

export interface Launch {
  /** An absolute path. */
  readonly program: string
  /** What the program takes itself to be called, and so puts in its messages. */
  readonly name?: string
  readonly args: readonly string[]
  readonly cwd: string
  readonly environment: Environment
  /** Without it, standard input is the null device. */
  readonly hasInput: boolean
}

/** Where a program's output goes. */
export type Sinks = Record<'stdout' | 'stderr', { add(chunk: Buffer): void }>

/** A program that has started, as the leader of a new session, and our ends of its streams. */
export interface Launched {
  readonly pid: number
  readonly exit: Promise<Ending>
  /** Resolves when nothing can write to its streams any more. */
  readonly closed: Promise<unknown>
  /** Takes in what it has written so far. */
  catchUp(): void | Promise<void>
  write(data: Uint8Array): void
  closeInput(): void
  close(): void
}
