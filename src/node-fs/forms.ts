import realFs from 'node:fs'
import { setImmediate } from 'node:timers'
import type { FileSystem } from '../fs/file-system.js'
import { runAsync, runSync, type Task } from '../fs/task.js'
import { codeOf } from '../support/errors.js'
import { ioOf, type Call, type Standpoint } from './call.js'
import { systemError } from './errors.js'
import { parts } from './memfs-parts.js'
import type { Method } from './method.js'

const TAKES_DESCRIPTOR = /^(?:f|close$|(?:read|write)v?$|(?:read|write|append)File$)/

/** The last call on a server's descriptors. A write there takes several requests, which must not interleave. */
const turns = new WeakMap<FileSystem, Promise<unknown>>()

export function assertLocal(fs: FileSystem, name: string): void {
  if (fs.sync) return
  const cause = `${fs.name} is not local, so it has no synchronous calls or streams. Use fs.promises or a callback`
  throw systemError('ENOTSUP', [name], cause)
}

export function syncForm(name: string, call: Call, where: () => Standpoint): Method {
  return (...args) => {
    if (isStandardStream(name, args[0])) return real(`${name}Sync`)(...args)
    const standpoint = where()
    assertLocal(standpoint.fs, `${name}Sync`)
    return runSync(taskFor(call, standpoint, args, true))
  }
}

export function callbackForm(name: string, call: Call, where: () => Standpoint): Method {
  return (...args) => {
    if (isStandardStream(name, args[0])) return real(name)(...args)
    const callback = parts().validateCallback(args.pop()) as Method
    // In a later turn of the event loop, as on the disk: a loop of awaited calls must not starve timers.
    start(name, call, where(), args).then(
      (result) => setImmediate(callback, null, ...(result === undefined ? [] : [result])),
      (error: unknown) => setImmediate(callback, error),
    )
    return undefined
  }
}

function start(name: string, call: Call, standpoint: Standpoint, args: unknown[]): Promise<unknown> {
  const { fs } = standpoint
  const task = taskFor(call, standpoint, args, false)
  try {
    // Done in one go, calls cannot interleave. Only `cp` has something to wait for: its filter.
    if (fs.sync && name !== 'cp') return Promise.resolve(runSync(task))
  } catch (error) {
    if (/^ERR_(?:INVALID|OUT_OF_RANGE)/.test(codeOf(error) ?? '')) throw error
    return Promise.reject(error)
  }
  if (typeof args[0] !== 'number') return runAsync(task)
  const run = (): Promise<unknown> => runAsync(task)
  const result = (turns.get(fs) ?? Promise.resolve()).then(run, run)
  turns.set(fs, result)
  return result
}

function taskFor(call: Call, { fs, cwd }: Standpoint, args: unknown[], isSync: boolean): Task<unknown> {
  const context = { fs, cwd, isSync, io: ioOf(fs) }
  function* task(): Task<unknown> {
    return yield* call(context, ...(args as never[]))
  }
  return task()
}

/** Standard input, output and error are the process's, whatever the filesystem. */
function isStandardStream(name: string, first: unknown): boolean {
  return (first === 0 || first === 1 || first === 2) && TAKES_DESCRIPTOR.test(name)
}

function real(name: string): Method {
  return Reflect.get(realFs, name) as Method
}
