import { AsyncLocalStorage } from 'node:async_hooks'
import { osFs } from '../../backends/os-fs.js'
import { traitsOf, type FileSystem } from '../../fs/file-system.js'
import { byOperation, type Untyped } from '../../fs/task.js'
import { unintercepted } from '../../support/real-fs.js'

const atWork = new AsyncLocalStorage<true>()

export function isBackendAtWork(): boolean {
  return atWork.getStore() === true
}

/** A backend may use `node:fs` itself, to keep its files or to read a key, and must not be sent back to itself. */
export function keptReal(fs: FileSystem): FileSystem {
  if (fs === osFs()) return fs
  const [now, later] = [fs.sync, fs] as unknown as Untyped<unknown>[]
  return {
    ...traitsOf(fs),
    batch: fs.batch?.bind(fs),
    locate: fs.locate?.bind(fs),
    refresh: fs.refresh?.bind(fs),
    close: fs.close?.bind(fs),
    ...byOperation(
      (name) =>
        (...args) =>
          atWork.run(true, () => later![name](...args)),
    ),
    sync:
      now &&
      byOperation(
        (name) =>
          (...args) =>
            unintercepted(() => now[name](...args)),
      ),
  } as FileSystem
}
