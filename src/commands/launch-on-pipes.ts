import type { ChildProcess, StdioOptions } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, constants } from '../support/real-fs.js'
import { childProcess, crossSpawn } from './child-process.js'
import type { Ending } from './command-record.js'
import type { Launch, Launched, Sinks } from './launch.js'
import { PipeReader, PipeWriter, reopen, takePipes } from './pipes.js'

const isWindows = process.platform === 'win32'

export async function launchOnPipes(launch: Launch, sinks: Sinks): Promise<Launched> {
  const pipes = await takePipes(launch.hasInput ? 3 : 2)
  return pipes ? onTruePipes(launch, sinks, pipes) : onNodePipes(launch, sinks)
}

async function onTruePipes(
  launch: Launch,
  sinks: Sinks,
  [stdout, stderr, stdin]: number[],
): Promise<Launched> {
  const readers = [
    new PipeReader(stdout!, (chunk) => sinks.stdout.add(chunk)),
    new PipeReader(stderr!, (chunk) => sinks.stderr.add(chunk)),
  ]
  let writer: PipeWriter | undefined
  const close = (): void => {
    writer?.destroy()
    for (const reader of readers) reader.close()
  }
  const toClose = stdin === undefined ? [] : [stdin]
  const forChild = (pipe: number, flags: number): number => {
    toClose.push(reopen(pipe, flags))
    return toClose.at(-1)!
  }
  try {
    if (stdin !== undefined) writer = new PipeWriter(reopen(stdin, constants.O_WRONLY | constants.O_NONBLOCK))
    const child = spawn(launch, [
      stdin === undefined ? 'ignore' : forChild(stdin, constants.O_RDONLY),
      forChild(stdout!, constants.O_WRONLY),
      forChild(stderr!, constants.O_WRONLY),
    ])
    return {
      ...(await started(child)),
      closed: Promise.all(readers.map(({ closed }) => closed)),
      catchUp: () => readers.forEach((reader) => reader.read()),
      write: (data) => writer?.write(data),
      closeInput: () => writer?.end(),
      close,
    }
  } catch (error) {
    close()
    throw error
  } finally {
    for (const fd of toClose) closeSync(fd)
  }
}

async function onNodePipes(launch: Launch, sinks: Sinks): Promise<Launched> {
  const child = spawn(launch, [launch.hasInput ? 'pipe' : 'ignore', 'pipe', 'pipe'])
  // A program is free to stop reading.
  child.stdin?.on('error', () => {})
  const closings = (['stdout', 'stderr'] as const).map((name) => {
    const reader = child[name]?.on('data', (chunk: Buffer) => sinks[name].add(chunk))
    return new Promise((resolve) => reader?.on('error', resolve).on('close', resolve))
  })
  return {
    ...(await started(child)),
    closed: Promise.all(closings),
    catchUp: () => {},
    write: (data) => void child.stdin?.write(data),
    closeInput: () => void child.stdin?.end(),
    close: () => child.stdio.forEach((stream) => stream?.destroy()),
  }
}

function spawn({ program, name, args, cwd, environment }: Launch, stdio: StdioOptions): ChildProcess {
  const options = { cwd, env: environment, stdio }
  if (isWindows) return crossSpawn()(program, args, { ...options, windowsHide: true })
  // A session of its own: one group to kill, and no terminal to prompt on.
  return childProcess().spawn(program, args, { ...options, argv0: name, detached: true })
}

async function started(child: ChildProcess): Promise<Pick<Launched, 'pid' | 'exit'>> {
  const exit = once(child, 'exit').then(([status, signal]): Ending =>
    status === null ? { signal: signal as string } : { status: status as number },
  )
  // Without an id, it rejects with the reason.
  if (child.pid === undefined) await exit
  return { pid: child.pid!, exit }
}
