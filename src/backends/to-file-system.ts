import { OPERATIONS, type FileSystem } from '../fs/file-system.js'
import { InputError } from '../support/errors.js'
import { inWords } from '../text/show.js'
import { nodeLikeFs, type NodeLike } from './node-like-fs.js'

/** One of our filesystems, or something shaped like `node:fs`. */
export type FileSystemLike = FileSystem | NodeLike

const vetted = new WeakSet<object>()

export function toFileSystem(source: FileSystemLike, role = 'The filesystem'): FileSystem {
  if (vetted.has(source)) return source as FileSystem
  const members = Object(source) as Record<string, unknown>
  const has = (name: string): boolean => typeof members[name] === 'function'
  if (has('readInto')) {
    const lacking = [
      ...OPERATIONS.filter((name) => !has(name)),
      ...['name', 'flavor'].filter((name) => !members[name]),
    ]
    if (lacking.length > 0) throw new InputError(`${role} lacks ${inWords(lacking)}.`)
    vetted.add(source)
    return source as FileSystem
  }
  if (has('lstatSync') && has('readdirSync')) return nodeLikeFs(source as NodeLike)
  const hint = has('then') ? ' It is a promise: give the filesystem itself.' : ''
  throw new InputError(
    `${role} must be a FileSystem such as memoryFs(), or shaped like node:fs, as memfs's fs and Volume are.${hint}`,
  )
}
