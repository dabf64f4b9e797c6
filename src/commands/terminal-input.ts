import { orElse } from '../support/errors.js'
import { readdirSync, readlinkSync } from '../support/real-fs.js'
import { childProcess } from './child-process.js'
import { readOrEmpty } from './process-table.js'

/** What a terminal does with typed text before its program sees it. */
export interface InputMode {
  /** Keys go to the program one by one, as a menu wants them, and not a line at a time. */
  readonly isRaw: boolean
  readonly echoes: boolean
}

/** Takes a descriptor of the program's side. Node can set a terminal's mode, but cannot read it. */
export function inputModeOf(fd: number): InputMode {
  const { stdout } = childProcess().spawnSync('/bin/stty', ['-a'], {
    stdio: [fd, 'pipe', 'ignore'],
    encoding: 'utf8',
  })
  const flags = stdout?.split(/\s+/) ?? []
  return { isRaw: flags.includes('-icanon'), echoes: flags.includes('echo') }
}

/** Whether the process is waiting for this terminal, in `read` or in an event loop. Only Linux tells. */
export function isReading(pid: number, device: string): boolean {
  const descriptors = orElse([], () => readdirSync(`/proc/${pid}/fd`))
  const targetOf = (fd: string | number): string => orElse('', () => readlinkSync(`/proc/${pid}/fd/${fd}`))
  const isTerminal = (fd: string | number): boolean => [device, '/dev/tty'].includes(targetOf(fd))
  const isBlocked = (task: string): boolean => {
    const [, firstArgument = ''] = readOrEmpty(`/proc/${pid}/task/${task}/syscall`).split(' ')
    const waitsIn = readOrEmpty(`/proc/${pid}/task/${task}/wchan`)
    return /wait_woken|tty_read/.test(waitsIn) && (firstArgument === '' || isTerminal(Number(firstArgument)))
  }
  const watchedBy = (fd: string): string[] =>
    readOrEmpty(`/proc/${pid}/fdinfo/${fd}`).match(/(?<=^tfd: +)\d+(?= events: +\w*[13579bdf] )/gm) ?? []
  return (
    orElse([], () => readdirSync(`/proc/${pid}/task`)).some(isBlocked) ||
    descriptors.some((fd) => targetOf(fd).includes('eventpoll') && watchedBy(fd).some(isTerminal))
  )
}
