import type { Location } from '../fs/file-system.js'
import { passingName, REFUSALS } from '../fs/same-place.js'
import { codeOf } from '../support/errors.js'

/** Has `write` make a file or symlink aside, and renames it into place, so that a killed run leaves old or new. */
export async function replaceEntry(to: Location, write: (at: Location) => Promise<void>): Promise<void> {
  const { fs } = to
  const aside = to.path.parent.child(passingName())
  const old = await fs.lstat(to.path)
  try {
    await write({ fs, path: aside })
    if (old?.kind === 'file' && old.mode !== undefined && (await fs.lstat(aside))?.mode !== old.mode)
      await fs.chmod(aside, old.mode)
    await fs.rename(aside, to.path)
  } catch (error) {
    await fs.unlink(aside).catch(() => undefined)
    // Some storage cannot rename, and a filter may admit no name but the file's own.
    const code = codeOf(error)
    if (code !== 'ENOTSUP' && !(fs.locate && (REFUSALS.has(code) || code === 'ENOENT'))) throw error
    if (old?.kind === 'symlink') await fs.unlink(to.path)
    await write(to)
  }
}
