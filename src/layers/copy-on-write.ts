import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { concurrencyOf, type FileSystem } from '../fs/file-system.js'
import { layer } from './layer.js'
import { mirrorOf } from './mirror.js'
import { withOwnPaths } from './own-paths.js'
import { readsOf } from './union/reads.js'
import { Union } from './union/union.js'
import { writesOf } from './union/writes.js'

/**
 * Shows `base` and sends every change to `overlay`, so the base is never written.
 * Its files can be removed and renamed too: the layer itself remembers that.
 */
export function copyOnWrite(base: FileSystemLike, overlay: FileSystemLike): FileSystem {
  const role = 'The overlay of copyOnWrite'
  const [below, above] = [toFileSystem(base, 'The base of copyOnWrite'), toFileSystem(overlay, role)]
  const union = new Union(below, above, mirrorOf(below, above, role))
  return layer({
    traits: {
      name: `copyOnWrite(${below.name}, ${above.name})`,
      flavor: below.flavor,
      concurrency: concurrencyOf(below, above),
      chunkSize: above.chunkSize,
      volatile: above.volatile,
      mirrorsDisk: below.mirrorsDisk,
      looseNames: below.looseNames || above.looseNames,
      storedName: below.storedName ?? above.storedName,
    },
    beneath: [below, above],
    tasks: withOwnPaths({ ...readsOf(union), ...writesOf(union) }),
    writesAlone: true,
  })
}
