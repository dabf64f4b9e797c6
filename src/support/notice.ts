/** Tells the user something on standard error, outside any report. */
export function notice(text: string): void {
  process.stderr.write(`cucumber-fs: ${text}\n`)
}

/** Writes to a report's log and to standard error, since terminal formatters seldom print the log. */
export function announce(log: (text: string) => void, text: string): void {
  log(text)
  if (log !== notice) notice(text)
}
