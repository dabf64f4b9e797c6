import { errorFrom, fieldsOf } from '../fs/fs-error.js'
import { byOperation, type Task, type Tasks, type Untyped } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'

/** Makes errors name the paths that the caller gave, and not those of the filesystem beneath a layer. */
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
  const fields = fieldsOf(error)
  return path && fields
    ? errorFrom({ ...fields, path: path.toString(), dest: destination?.toString() })
    : error
}
