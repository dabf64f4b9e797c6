import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'
import { inBatch, type FileSystem } from './file-system.js'
import { fsError, KIND_NAMES } from './fs-error.js'

/** Makes a directory and its parents. One that is there already, or a link to one, will do. */
export function makeDirectories(fs: FileSystem, path: AbsolutePath): Promise<void> {
  return inBatch(fs, () => makeMissing(fs, path))
}

async function makeMissing(fs: FileSystem, path: AbsolutePath): Promise<void> {
  const existing = await fs.stat(path)
  if (existing?.kind === 'directory') return
  if (existing) {
    throw fsError('ENOTDIR', 'mkdir', path, `${KIND_NAMES[existing.kind]} is where a directory is wanted`)
  }
  if (path.name !== '') await makeMissing(fs, path.parent)
  try {
    await fs.mkdir(path)
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error
    if ((await fs.stat(path))?.kind === 'directory') return
    throw fsError('EEXIST', 'mkdir', path, 'a dangling symlink is where a directory is wanted')
  }
}

/** Makes the directories above `path`, then runs `create`. Looking first is cheaper than an error. */
export function withParents(fs: FileSystem, path: AbsolutePath, create: () => Promise<void>): Promise<void> {
  return inBatch(fs, async () => {
    await makeMissing(fs, path.parent)
    await create()
  })
}
