import type { CommandRecord } from './command-record.js'

/** What a command did. Its text is as the checks read it: without colour codes, and with CRLF as LF. */
export interface CommandResult {
  /** The command line, or the text of a script. */
  readonly command: string
  /** The exit status. It is `null` if a signal killed the command, or if it is still running. */
  readonly status: number | null
  /** The signal that killed the command, such as `'SIGTERM'`. */
  readonly signal: string | null
  readonly stdout: string
  readonly stderr: string
  /** `stdout`, then `stderr`. */
  readonly output: string
}

export function resultOf(record: CommandRecord): CommandResult {
  const { command, ending } = record
  const textOf = (name: 'stdout' | 'stderr'): string =>
    record[name].pieces.join(`\n[${record[name].dropped} bytes were not kept]\n`)
  const [stdout, stderr] = [textOf('stdout'), textOf('stderr')]
  return {
    command,
    status: 'status' in ending ? ending.status : null,
    signal: 'signal' in ending ? ending.signal : null,
    stdout,
    stderr,
    output: stdout + stderr,
  }
}
