import { MAX_LINK_HOPS } from '../../fs/file-system.js'
import { fsError } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { nameFromBytes } from '../../text/raw-names.js'
import type { GitEntry, Snapshot } from './snapshot.js'

interface Found {
  readonly entry: GitEntry
  /** With every link on the way resolved. */
  readonly path: AbsolutePath
}

/** Goes name by name, as a kernel does. A link that leaves the repository leads to nothing. */
export async function lookUp(
  snapshot: Snapshot,
  operation: string,
  path: AbsolutePath,
  { follow = true } = {},
): Promise<Found> {
  const outside = (): Error => fsError('ENOENT', operation, path, 'a symlink leads out of the repository')
  const above: Found[] = []
  const ahead = path.names
  let here: Found = { entry: await snapshot.root(), path: path.root }
  for (let hops = 0, name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (here.entry.stats.kind !== 'directory') throw fsError('ENOTDIR', operation, path)
    if (name === '' || name === '.') continue
    if (name === '..') {
      const parent = above.pop()
      if (!parent) throw outside()
      here = parent
      continue
    }
    const entry = (await snapshot.listing(here.entry)).get(name)
    if (!entry) throw fsError('ENOENT', operation, path)
    if (entry.stats.kind === 'symlink' && (follow || ahead.length > 0)) {
      if (++hops > MAX_LINK_HOPS) throw fsError('ELOOP', operation, path)
      const target = nameFromBytes(await snapshot.bytes(entry))
      if (target === '' || target.startsWith('/')) throw outside()
      ahead.unshift(...target.split('/'))
    } else {
      above.push(here)
      here = { entry, path: here.path.child(name) }
    }
  }
  return here
}
