import type { Socket } from 'node:net'
import { clearTimeout, setTimeout } from 'node:timers'
import { childProcess } from './child-process.js'

// It remembers the last line it was sent, and acts on it when its input ends, which is when we do.
const SCRIPT = `
while read -r line; do last=$line; done
for group in $last; do kill -s KILL -- "-$group"; done
for round in 1 2 3 4 5; do
  files=$(grep -lsF -e "$1" /proc/[0-9]*/environ)
  [ -n "$files" ] || break
  for file in $files; do pid=\${file#/proc/}; kill -s KILL "\${pid%/environ}"; done
done`

/** Too short a time for the id of a group that has ended to be given to a stranger. */
const FORGET_MS = 100

let pending: NodeJS.Timeout | undefined
let input: Socket | undefined
let lastLine = ''

/**
 * Has these process groups, and processes with this marker in their environment, killed if we die.
 * Each call replaces the groups. A signal handler would not do: worker threads get no signals, nothing
 * handles SIGKILL, and a handler changes what a signal does to the host.
 */
export function killIfWeDie(marker: string, groups: readonly number[]): void {
  if (process.platform === 'win32') return
  input ??= start(marker)
  const line = groups.join(' ')
  const send = (): void => {
    if (line !== lastLine) input?.write(`${line}\n`)
    lastLine = line
  }
  clearTimeout(pending)
  // Waking the watchdog is slow, so news of a group's end waits for that of the next command.
  const isNew = groups.some((group) => !lastLine.split(' ').includes(String(group)))
  if (isNew) send()
  else if (line !== lastLine) pending = setTimeout(send, FORGET_MS).unref()
}

function start(marker: string): Socket | undefined {
  const watchdog = childProcess().spawn('/bin/sh', ['-c', SCRIPT, 'cucumber-fs-watchdog', marker], {
    cwd: '/',
    env: { PATH: process.env.PATH },
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  lastLine = ''
  // Commands still run without it, and are still stopped at every orderly end.
  const forget = (): void => (input = undefined)
  watchdog.on('error', forget).on('exit', forget).unref()
  const stdin = (watchdog.stdin as Socket | null)?.on('error', forget)
  // In Bun it is no socket, and holds nothing up.
  stdin?.unref?.()
  return stdin
}
