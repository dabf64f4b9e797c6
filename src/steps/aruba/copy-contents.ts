import { fsError } from '../../fs/fs-error.js'
import { FsPath } from '../../fs/fs-path.js'

/** As `cp -R from/. to` for a directory that is there: directories merge, and files are replaced. */
export async function copyContents(from: FsPath, to: FsPath): Promise<void> {
  if (from.contains(await to.realpath()))
    throw fsError('EINVAL', 'copy', to.path, 'cannot copy a path onto or into itself')
  for (const entry of await from.list()) {
    const copy = new FsPath(to.fs, to.path.child(entry.name))
    const merges =
      (await entry.lstat()).kind === 'directory' && (await to.fs.lstat(copy.path))?.kind === 'directory'
    await (merges ? copyContents(entry, copy) : entry.copyTo(copy))
  }
}
