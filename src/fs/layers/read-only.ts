import { AbsolutePath } from '../../path/absolute-path.js'
import { traitsOf, WRITE_OPERATIONS, type FileSystem } from '../file-system.js'
import { fsError } from '../fs-error.js'
import { toFileSystem, type FileSystemLike } from '../source.js'
import { layer } from './layer.js'
import { tasksOf } from './task.js'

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
