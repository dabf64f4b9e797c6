import { copy, type CopyOptions } from './copy.js'
import type { Location } from './file-system.js'
import { fsError } from './fs-error.js'
import { holds, storageOfTarget } from './real-paths.js'
import { byName } from './walk.js'

/** As `cp -R from/. to` for a directory that is there: directories merge, and files are replaced. */
export async function copyContents(from: Location, to: Location, options?: CopyOptions): Promise<void> {
  if (holds(await storageOfTarget(from), await storageOfTarget(to)))
    throw fsError('EINVAL', 'copy', to.path, 'cannot copy a path onto or into itself')
  for (const { name, kind } of (await from.fs.list(from.path)).toSorted(byName)) {
    const entry = { fs: from.fs, path: from.path.child(name) }
    const copied = { fs: to.fs, path: to.path.child(name) }
    const merges = kind === 'directory' && (await to.fs.lstat(copied.path))?.kind === 'directory'
    await (merges ? copyContents : copy)(entry, copied, options)
  }
}
