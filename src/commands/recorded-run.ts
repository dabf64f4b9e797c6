import { InputError } from '../support/errors.js'
import { visible } from '../text/show.js'
import { Capture, type Allowance } from './capture.js'
import type { CommandRecord } from './command-record.js'

/** The result of a run that you made yourself. What `spawnSync` returns will do. */
export interface RecordedRun {
  /** Empty if left out. `null` means that it was not captured. */
  readonly stdout?: string | Uint8Array | null
  /** Empty if left out. `null` means that it was not captured. */
  readonly stderr?: string | Uint8Array | null
  /** Without this or `signal`, a check of the status fails. */
  readonly status?: number | null
  /** The signal that killed it, such as `'SIGTERM'`. */
  readonly signal?: string | null
  /** Names the run in failures, and for `the output from "…"`. */
  readonly command?: string
}

export function recordOf(run: RecordedRun, allowance: Allowance): CommandRecord {
  const { command = '', status, signal, stdout, stderr } = run ?? {}
  if ((stdout ?? stderr ?? status ?? signal ?? undefined) === undefined)
    throw new InputError('There is nothing to record. Give an object with stdout, stderr or status.')
  if (!Number.isInteger(status ?? 0))
    throw new InputError(`The status to record must be a whole number, not ${JSON.stringify(status)}.`)
  const capture = (name: 'stdout' | 'stderr'): Capture => {
    const written = run[name] ?? ''
    if (typeof written !== 'string' && !(written instanceof Uint8Array))
      throw new InputError(`The ${name} to record must be a string or bytes, not ${typeof written}.`)
    const stream = new Capture(allowance)
    stream.add(Buffer.from(written))
    return stream
  }
  return {
    command,
    title: command ? `\`${visible(command)}\`` : 'The command',
    ending: typeof status === 'number' ? { status } : signal ? { signal } : { state: 'unknown' },
    stdout: capture('stdout'),
    stderr: capture('stderr'),
    uncaptured: (['stdout', 'stderr'] as const).filter((name) => run[name] === null),
  }
}
