import { placeOf, type Place, type View } from '../../fs/follow-path.js'
import { fsError } from '../../fs/fs-error.js'
import { awaiting, runAsync } from '../../fs/task.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { nameFromBytes } from '../../text/raw-names.js'
import type { GitEntry, Snapshot } from './snapshot.js'

interface Found extends Place<Found> {
  readonly entry: GitEntry
}

/** A symlink that points outside the repository counts as dangling. */
export function lookUp(
  snapshot: Snapshot,
  operation: string,
  path: AbsolutePath,
  { follow = true } = {},
): Promise<Found> {
  function outside(): never {
    throw fsError('ENOENT', operation, path, 'a symlink leads out of the repository')
  }
  const view: View<Found> = {
    *root(root) {
      const entry = yield* awaiting(snapshot.root())
      return { entry, stats: entry.stats, path: root, parent: undefined }
    },
    *child(parent, name) {
      const entry = (yield* awaiting(snapshot.listing(parent.entry))).get(name)
      if (!entry) throw fsError('ENOENT', operation, path)
      return { entry, stats: entry.stats, path: parent.path.child(name), parent }
    },
    *target(link) {
      const target = nameFromBytes(yield* awaiting(snapshot.bytes(link.entry)))
      return target === '' || target.startsWith('/') ? outside() : target
    },
    aboveRoot: outside,
  }
  return runAsync(placeOf(view, operation, path, follow))
}
