import type { AbsolutePath } from '../path/absolute-path.js'
import { each } from '../support/each.js'
import { codeOf, ignoring } from '../support/errors.js'
import {
  concurrencyOf,
  inBatch,
  type EntryKind,
  type FileSystem,
  type SyncOperations,
} from './file-system.js'
import { assertExpendable } from './protected-paths.js'

/** Removes whatever is there, if anything. A link is removed, never followed. */
export async function remove(fs: FileSystem, path: AbsolutePath): Promise<void> {
  const stats = await fs.lstat(path)
  if (!stats) return
  await assertExpendable({ fs, path }, 'remove')
  await inBatch(fs, () => removeEntry(fs, path, stats.kind))
}

/** As `remove` without the guard, for what we made ourselves. */
export async function discard(fs: FileSystem, path: AbsolutePath): Promise<void> {
  const stats = await fs.lstat(path)
  if (stats && !(fs.sync && removeAtOnce(fs.sync, path, stats.kind)))
    await inBatch(fs, () => removeEntry(fs, path, stats.kind))
}

/** The usual case, without a promise for each entry. Whatever it cannot remove is left for `removeEntry`. */
function removeAtOnce(sync: SyncOperations, path: AbsolutePath, kind: EntryKind): boolean {
  try {
    if (kind !== 'directory') sync.unlink(path)
    else if (!sync.list(path).every((entry) => removeAtOnce(sync, path.child(entry.name), entry.kind)))
      return false
    else sync.rmdir(path)
    return true
  } catch {
    return false
  }
}

async function removeEntry(fs: FileSystem, path: AbsolutePath, kind: EntryKind): Promise<void> {
  if (kind !== 'directory') return fs.unlink(path).catch(ignoring('ENOENT'))
  try {
    await empty(fs, path)
  } catch (error) {
    if (codeOf(error) !== 'EACCES') throw error
    // The directory is about to go, so it may be opened up; but chmod follows links, so look first.
    const { kind: current, mode = 0o700 } = (await fs.lstat(path)) ?? {}
    if (current !== 'directory' || (mode & 0o700) === 0o700) throw error
    await fs.chmod(path, mode | 0o700)
    await empty(fs, path)
  }
  await fs.rmdir(path).catch(ignoring('ENOENT'))
}

async function empty(fs: FileSystem, path: AbsolutePath): Promise<void> {
  await each(await fs.list(path), concurrencyOf(fs), ({ name, kind }) =>
    removeEntry(fs, path.child(name), kind),
  )
}
