import { lazy } from '../../support/lazy.js'
import { DEFAULT_DIRECTORY_MODE } from '../../text/mode.js'
import type { FileSystem } from '../file-system.js'
import { fromSync } from '../from-sync.js'
import type { Core } from './volume-lookup.js'
import { VolumeOperations } from './volume-operations.js'

const memfs = lazy<typeof import('memfs')>('memfs')

/** A fresh, empty filesystem in memory that behaves as a Linux disk does. */
export function memoryFs(): FileSystem {
  const core = new (memfs().Volume)()._core
  core.root.node.chmod(DEFAULT_DIRECTORY_MODE)
  return volumeFs(core)
}

/** @internal */
export function volumeFs(core: Core): FileSystem {
  return fromSync({ name: 'memory', flavor: 'posix', volatile: true }, new VolumeOperations(core))
}
