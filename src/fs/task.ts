import { codeOf } from '../support/errors.js'
import { OPERATIONS, type FileSystem, type SyncOperations } from './file-system.js'

export type OperationName = keyof SyncOperations

interface Call {
  readonly fs: FileSystem
  readonly name: OperationName
  readonly args: unknown[]
}

/** A generator that yields the filesystem calls it needs, so that `runSync` and `runAsync` can both run it. */
export type Task<Result> = Generator<Call | Promise<unknown>, Result, unknown>

export type Tasks = {
  readonly [Name in OperationName]: (
    ...args: Parameters<SyncOperations[Name]>
  ) => Task<ReturnType<SyncOperations[Name]>>
}

export type Untyped<Result> = Record<OperationName, (...args: unknown[]) => Result>

export function byOperation<Result>(
  make: (name: OperationName) => (...args: unknown[]) => Result,
): Untyped<Result> {
  return Object.fromEntries(OPERATIONS.map((name) => [name, make(name)])) as Untyped<Result>
}

export function tasksOf(fs: FileSystem): Tasks {
  return byOperation(
    (name) =>
      function* (...args): Task<unknown> {
        return yield { fs, name, args }
      },
  ) as Tasks
}

/** A task that needs no calls. */
// oxlint-disable-next-line require-yield
export function* done<Result>(result: Result): Task<Result> {
  return result
}

/** `await` inside a task. Only `runAsync` can run such a task. */
export function* awaiting<Result>(promise: Promise<Result>): Task<Result> {
  return (yield promise) as Result
}

/** Gives undefined for an error with one of these codes. */
export function* unless<Result>(codes: readonly string[], task: Task<Result>): Task<Result | undefined> {
  try {
    return yield* task
  } catch (error) {
    if (!codes.includes(codeOf(error) ?? '')) throw error
    return undefined
  }
}

export function runSync<Result>(task: Task<Result>): Result {
  let step = task.next()
  while (!step.done) {
    const { fs, name, args } = step.value as Call
    let answer: unknown
    try {
      answer = (fs.sync as Untyped<unknown>)[name](...args)
    } catch (error) {
      step = task.throw(error)
      continue
    }
    step = task.next(answer)
  }
  return step.value
}

export async function runAsync<Result>(task: Task<Result>): Promise<Result> {
  let step = task.next()
  while (!step.done) {
    const call = step.value
    let answer: unknown
    try {
      answer = await ('fs' in call ? (call.fs as Untyped<Promise<unknown>>)[call.name](...call.args) : call)
    } catch (error) {
      step = task.throw(error)
      continue
    }
    step = task.next(answer)
  }
  return step.value
}
