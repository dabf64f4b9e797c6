import { fsError, type ErrorCode } from '../fs/fs-error.js'
import { byOperation, type Task, type Tasks, type Untyped } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { codeOf, messageOf } from '../support/errors.js'
import { visible } from '../text/show.js'

/** Makes errors name the paths that the caller gave, whatever became of those on the way down. */
export function withOwnPaths(tasks: Tasks): Tasks {
  return byOperation(
    (name) =>
      function* (...args): Task<unknown> {
        try {
          return yield* (tasks as Untyped<Task<unknown>>)[name](...args)
        } catch (error) {
          throw reworded(
            error,
            args.filter((arg) => arg instanceof AbsolutePath),
          )
        }
      },
  ) as Tasks
}

function reworded(error: unknown, [path, destination]: AbsolutePath[]): unknown {
  const [, code, cause, operation] = /^(E[A-Z\d]+): (.*?), ([\w ]+) '/s.exec(messageOf(error)) ?? []
  if (!path || !operation || code !== codeOf(error)) return error
  const own = fsError(code as ErrorCode, operation, path, cause)
  if (!destination) return own
  const dest = destination.toString()
  return Object.assign(new Error(`${own.message} -> '${visible(dest)}'`), own, { dest })
}
