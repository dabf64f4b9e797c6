import {
  READ_OPERATIONS,
  type FileSystem,
  type FileSystemTraits,
  type SyncOperations,
} from '../fs/file-system.js'
import { fromSync } from '../fs/from-sync.js'
import {
  byOperation,
  runAsync,
  runSync,
  type OperationName,
  type Task,
  type Tasks,
  type Untyped,
} from '../fs/task.js'

interface LayerPlan {
  readonly traits: FileSystemTraits
  readonly beneath: readonly FileSystem[]
  readonly tasks: Tasks
  /** The layer keeps records, which nothing else may see or change in the middle of a write. */
  readonly writesAlone?: boolean
}

const READS = new Set<OperationName>(READ_OPERATIONS)

/** A filesystem from tasks. It has `sync` if everything beneath has. */
export function layer({ traits, beneath, tasks, writesAlone }: LayerPlan): FileSystem {
  const start = tasks as Untyped<Task<unknown>>
  const all = { ...traits, ...forwarded(beneath, traits) }
  if (beneath.every((fs) => fs.sync)) {
    const sync = byOperation(
      (name) =>
        (...args) =>
          runSync(start[name](...args)),
    )
    return fromSync(all, sync as SyncOperations)
  }
  const turns = writesAlone ? new Turns() : undefined
  const operations = byOperation((name) => async (...args) => {
    const run = (): Promise<unknown> => runAsync(start[name](...args))
    if (!turns) return run()
    return READS.has(name) ? turns.shared(run) : turns.alone(run)
  })
  return { ...all, ...operations } as FileSystem
}

function forwarded(
  beneath: readonly FileSystem[],
  own: FileSystemTraits,
): Pick<FileSystemTraits, 'refresh' | 'close'> {
  const refresh = (): void => {
    for (const each of [own, ...beneath]) each.refresh?.()
  }
  const close = async (): Promise<void> => {
    await Promise.all(beneath.map(async (fs) => fs.close?.()))
  }
  return {
    refresh: [own, ...beneath].some((each) => each.refresh) ? refresh : undefined,
    close: beneath.some((fs) => fs.close) ? close : undefined,
  }
}

/** Work starts in the order in which it was asked for; shared work overlaps. */
class Turns {
  #lastAlone: Promise<unknown> = Promise.resolve()
  #everything: Promise<unknown> = Promise.resolve()

  shared<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#lastAlone.then(work)
    this.#everything = Promise.allSettled([this.#everything, result]).then(() => undefined)
    return result
  }

  alone<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#everything.then(work)
    this.#everything = this.#lastAlone = result.catch(() => undefined)
    return result
  }
}
