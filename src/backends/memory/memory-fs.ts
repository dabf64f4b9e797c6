import type { FileSystem } from '../../fs/file-system.js'
import { fromSync } from '../../fs/from-sync.js'
import { lazy } from '../../support/lazy.js'
import { DEFAULT_DIRECTORY_MODE } from '../../text/mode.js'
import type { Core } from './volume-lookup.js'
import { VolumeOperations } from './volume-operations.js'
import { OWNER_IDS, withoutAskingForIds } from './volume-owner.js'

// memfs's inodes without its node:fs calls, which take longer to load and to set up than a scenario does to run.
const memfsCore = lazy<typeof import('@jsonjoy.com/fs-core')>('@jsonjoy.com/fs-core')

const OWNER = {
  ...OWNER_IDS,
  cwd: () => '/',
  platform: 'linux',
  emitWarning: () => undefined,
  env: {},
}

/** A fresh, empty filesystem in memory that behaves as a Linux disk does. */
export function memoryFs(): FileSystem {
  const { Superblock } = memfsCore()
  const core = withoutAskingForIds(() => new Superblock({ process: OWNER }))
  core.root.node.chmod(DEFAULT_DIRECTORY_MODE)
  return volumeFs(core)
}

/** @internal */
export function volumeFs(core: Core): FileSystem {
  return fromSync({ name: 'memory', flavor: 'posix', volatile: true }, new VolumeOperations(core))
}
