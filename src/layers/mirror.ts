import type { FileSystem, Location } from '../fs/file-system.js'
import type { Task, Tasks } from '../fs/task.js'
import { AbsolutePath, POSIX_ROOT } from '../path/absolute-path.js'
import { InputError } from '../support/errors.js'

const CHUNK = 1024 * 1024

/** Where a second filesystem keeps its copy of a path. */
export type Mirror = (path: AbsolutePath) => AbsolutePath

/** The same path, except that `C:\a` becomes `/C/a` where there are no drives. */
export function mirrorOf(base: FileSystem, copies: FileSystem, role: string): Mirror {
  const advice = 'Give it memoryFs(), or a directory of its own with basePath().'
  if (base.flavor !== copies.flavor) {
    if (copies.flavor === 'win32')
      throw new InputError(`${role} has no drive for the paths of ${base.name}. ${advice}`)
    return (path) => {
      const root = path.root.toString().replace(/:?\\$/, '').toUpperCase()
      return POSIX_ROOT.descendant([encodeURIComponent(root), ...path.names])
    }
  }
  const path = base.flavor === 'posix' ? POSIX_ROOT : AbsolutePath.parse('C:\\', 'win32')
  const [original, copy] = [bottom({ fs: base, path }), bottom({ fs: copies, path })]
  if (original.fs === copy.fs && original.path.equals(copy.path)) {
    throw new InputError(`${role} is the same storage as the base, ${base.name}. ${advice}`)
  }
  return (same) => same
}

function bottom({ fs, path }: Location): Location {
  return fs.locate ? bottom(fs.locate(path)) : { fs, path }
}

/** Copies a file's bytes piece by piece to a file that only its owner may read. `size` is a guess. */
export function* copyFile(
  from: Tasks,
  source: AbsolutePath,
  to: Tasks,
  copy: AbsolutePath,
  size: number,
): Task<void> {
  let buffer = Buffer.allocUnsafe(Math.min(size + 1, CHUNK))
  for (let position = 0; ;) {
    const count = yield* from.readInto(source, buffer, position)
    const piece = buffer.subarray(0, count)
    yield* position === 0 ? to.writeFile(copy, piece, { mode: 0o600 }) : to.appendFile(copy, piece)
    if (count < buffer.length) return
    position += count
    if (buffer.length < CHUNK) buffer = Buffer.allocUnsafe(CHUNK)
  }
}
