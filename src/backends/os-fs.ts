// oxlint-disable-next-line no-restricted-imports -- Each operation below runs unintercepted.
import fs from 'node:fs'
import { OPERATIONS, type FileSystem, type SyncOperations } from '../fs/file-system.js'
import { fromSync } from '../fs/from-sync.js'
import { platformFlavor } from '../path/flavor.js'
import { InputError } from '../support/errors.js'
import { isMockFsActive, MOCK_FS_IS_ACTIVE } from '../support/mock-fs.js'
import { unintercepted } from '../support/real-fs.js'
import { NodeOperations } from './node-operations.js'

const disk = fromSync(
  { name: 'os', flavor: platformFlavor, mirrorsDisk: true, looseNames: process.platform !== 'linux' },
  mindingMockFs(new NodeOperations(fs, fs.constants)),
)

/** mock-fs lacks some of Node's calls, and trips over them with a TypeError. */
function mindingMockFs(operations: SyncOperations): SyncOperations {
  const minded = OPERATIONS.map((name) => {
    const operate = (operations[name] as (...args: unknown[]) => unknown).bind(operations)
    const call = (...args: unknown[]): unknown => {
      try {
        return unintercepted(() => operate(...args))
      } catch (error) {
        throw error instanceof TypeError && isMockFsActive() ? new InputError(MOCK_FS_IS_ACTIVE) : error
      }
    }
    return [name, call]
  })
  return Object.fromEntries(minded) as SyncOperations
}

/** The disk. Every call gives the same object. */
export function osFs(): FileSystem {
  return disk
}
