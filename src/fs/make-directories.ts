import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'
import type { FileSystem } from './file-system.js'
import { fsError, KIND_NAMES } from './fs-error.js'

/** Makes a directory and its parents. One that is there already, or a link to one, will do. */
export async function makeDirectories(fs: FileSystem, path: AbsolutePath): Promise<void> {
  const existing = await fs.stat(path)
  if (existing?.kind === 'directory') return
  if (existing) {
    throw fsError('ENOTDIR', 'mkdir', path, `${KIND_NAMES[existing.kind]} is where a directory is wanted`)
  }
  if (path.name !== '') await makeDirectories(fs, path.parent)
  try {
    await fs.mkdir(path)
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error
    if ((await fs.stat(path))?.kind === 'directory') return
    throw fsError('EEXIST', 'mkdir', path, 'a dangling symlink is where a directory is wanted')
  }
}

/** Makes the directories above `path`, then runs `create`. Looking first is cheaper than an error. */
export async function withParents(
  fs: FileSystem,
  path: AbsolutePath,
  create: () => Promise<void>,
): Promise<void> {
  await makeDirectories(fs, path.parent)
  await create()
}
