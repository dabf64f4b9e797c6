/** Tells the user something on standard error, outside any report. */
export function notice(text: string): void {
  process.stderr.write(`cucumber-fs: ${text}\n`)
}
