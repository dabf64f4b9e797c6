import type { FileSystem } from '../fs/file-system.js'
import { tasksOf, type Task, type Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { memoized } from '../support/memoized.js'
import type { Faults } from './faults/faults.js'

/** A filesystem, and the directory from which relative paths start. */
export interface Standpoint {
  readonly fs: FileSystem
  readonly cwd: AbsolutePath
  readonly faults?: Faults
}

/** What one call of `node:fs` works with. */
export interface Context extends Standpoint {
  readonly io: Tasks
  /** It was called in its `…Sync` form. */
  readonly isSync: boolean
}

/** One call, written once for its synchronous, callback and promise forms. */
export type Call = (context: Context, ...args: never[]) => Task<unknown>

/** Masks the modes of what is made, so that results do not depend on the process's own umask. */
export const UMASK = 0o022

export const ioOf: (fs: FileSystem) => Tasks = memoized(tasksOf)

/** Waits for a promise inside a task. A task can only yield filesystem calls, so the promise is wrapped as one. */
export function* awaiting(promise: Promise<unknown>): Task<unknown> {
  return yield { fs: { stat: () => promise } as unknown as FileSystem, name: 'stat', args: [] }
}
