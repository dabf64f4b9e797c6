import { osFs } from '../backends/os-fs.js'
import type { Location } from '../fs/file-system.js'
import { ignoring } from '../support/errors.js'
import { lstatSync } from '../support/real-fs.js'
import { nameForSystem } from '../text/raw-names.js'
import { quote } from '../text/show.js'

const RUN_BEGAN = performance.timeOrigin

/**
 * Throws if removing this path would destroy a file that is older than the run: the program has moved it here.
 * `saved` are the inodes that the journal can bring back. Only the disk tells when a file was made.
 */
export async function assertNothingMovedIn(
  { fs, path }: Location,
  saved: ReadonlySet<number>,
  isInMovedDirectory = false,
): Promise<void> {
  const stats = fs === osFs() && lstatSync(nameForSystem(path.toString()), { throwIfNoEntry: false })
  if (!stats) return
  // A rename sets the ctime of what it moves, and of nothing inside. A birth time of 0 means that none is kept.
  const { birthtimeMs, ctimeMs, nlink, ino } = stats
  const wasMoved = birthtimeMs > 0 && birthtimeMs < RUN_BEGAN && (isInMovedDirectory || ctimeMs > RUN_BEGAN)
  if (stats.isDirectory()) {
    for (const { name } of await fs.list(path).catch(() => []))
      await assertNothingMovedIn({ fs, path: path.child(name) }, saved, wasMoved).catch(ignoring('EACCES'))
  } else if (wasMoved && nlink === 1 && stats.isFile() && !saved.has(ino)) {
    throw new Error(
      `${quote(path.toString())} is older than this run and was moved here, so it would be lost`,
    )
  }
}
