import { once } from 'node:events'
import type { Readable } from 'node:stream'
import { clearTimeout, setTimeout } from 'node:timers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { codeOf, InputError, messageOf } from '../support/errors.js'
import { closeSync } from '../support/real-fs.js'
import { quote } from '../text/show.js'
import { Capture, type Allowance } from './capture.js'
import { crossSpawn } from './child-process.js'
import type { Ending } from './command-record.js'
import type { FinishedCommand } from './disorderly-ending.js'
import type { Environment } from './environment.js'
import { truePipes } from './pipes.js'
import { ProcessFamily } from './process-family.js'

/** How long a command's streams may stay open after it, before they are taken to be a background child's. */
const LINGER_MS = 100
const LONGEST_TIMER_MS = 2 ** 31 - 1

const isWindows = process.platform === 'win32'

export type Heading = Pick<FinishedCommand, 'title' | 'note' | 'shellCode'>

export interface Launch {
  /** An absolute path. */
  readonly program: string
  /** What the program takes itself to be called, and so puts in its messages. */
  readonly name?: string
  readonly args: readonly string[]
  readonly cwd: string
  readonly environment: Environment
  readonly seconds: number
}

/** One run of a program. What it leaves in the background lives, and is listened to, until `stop`. */
export class Command implements FinishedCommand {
  readonly title: string
  readonly note: string | undefined
  readonly shellCode: string | undefined
  readonly stdout: Capture
  readonly stderr: Capture
  ending: Ending = { overran: 0 }
  readonly #family = new ProcessFamily()
  #readers: (Readable | null)[] = []

  constructor({ title, note, shellCode }: Heading, allowance: Allowance) {
    this.title = title
    this.note = note
    this.shellCode = shellCode
    this.stdout = new Capture(allowance)
    this.stderr = new Capture(allowance)
  }

  async run(launch: Launch): Promise<void> {
    const exit = this.#start(launch).catch((error: unknown) => {
      const cause =
        codeOf(error) === 'ENOENT' ? 'the interpreter on its #! line was not found' : messageOf(error)
      throw new InputError(`Cannot start ${quote(launch.program)}: ${cause}.`)
    })
    const closed = Promise.all(
      [this.stdout, this.stderr].map((capture, index) => drain(this.#readers[index], capture)),
    )
    const ending = await upTo(launch.seconds * 1000, exit)
    this.ending = ending ?? { overran: launch.seconds }
    if (!ending) await this.#family.stop()
    await upTo(LINGER_MS, closed)
  }

  async stop(): Promise<void> {
    try {
      await this.#family.stop()
    } finally {
      for (const reader of this.#readers) reader?.destroy()
    }
  }

  async #start({ program, name, args, cwd, environment }: Launch): Promise<Ending> {
    const pipes = truePipes()
    const writers = pipes?.map(({ writer }) => writer)
    this.#readers = pipes?.map(({ reader }) => reader) ?? []
    let child
    try {
      child = crossSpawn()(program, args, {
        cwd,
        argv0: isWindows ? undefined : name,
        env: { ...environment, [this.#family.marker]: '1' },
        stdio: ['ignore', ...(writers ?? (['pipe', 'pipe'] as const))],
        // A session of its own: one group to kill, and no terminal to prompt on.
        detached: !isWindows,
        windowsHide: true,
      })
    } finally {
      for (const writer of writers ?? []) closeSync(writer)
    }
    if (!pipes) this.#readers = [child.stdout, child.stderr]
    this.#family.adopt(child)
    const [status, signal] = (await once(child, 'exit')) as [number | null, string]
    return status === null ? { signal } : { status }
  }
}

function drain(reader: Readable | null | undefined, capture: Capture): Promise<unknown> {
  if (!reader) return Promise.resolve()
  reader.on('data', (chunk: Buffer) => capture.add(chunk))
  return new Promise((resolve) => reader.on('error', resolve).on('close', resolve))
}

/** Undefined when the time is up. Events that were waiting while this thread was busy are heard first. */
async function upTo<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined
  const expiry = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, LONGEST_TIMER_MS))
  })
  try {
    return await Promise.race([promise, expiry.then(() => nextTurn(undefined))])
  } finally {
    clearTimeout(timer)
  }
}
