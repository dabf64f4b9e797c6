import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { traitsOf, WRITE_OPERATIONS, type FileSystem } from '../fs/file-system.js'
import { fsError } from '../fs/fs-error.js'
import { tasksOf } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { layer } from './layer.js'

/** A view of a filesystem in which every write fails with `EROFS`. */
export function readOnly(source: FileSystemLike): FileSystem {
  const fs = toFileSystem(source, 'The filesystem given to readOnly')
  const refusals = WRITE_OPERATIONS.map((name) => {
    const refuse = (...args: unknown[]): never => {
      throw fsError(
        'EROFS',
        name,
        args.find((arg) => arg instanceof AbsolutePath)!,
      )
    }
    return [name, refuse] as const
  })
  return layer({
    traits: { ...traitsOf(fs), name: `readOnly(${fs.name})`, locate: (path) => ({ fs, path }) },
    beneath: [fs],
    tasks: { ...tasksOf(fs), ...Object.fromEntries(refusals) },
  })
}
