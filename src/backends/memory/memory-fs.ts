import type { FileSystem } from '../../fs/file-system.js'
import { fromSync } from '../../fs/from-sync.js'
import { MemoryOperations } from './memory-operations.js'

/** A fresh, empty filesystem in memory that behaves as a Linux disk does. */
export function memoryFs(): FileSystem {
  return fromSync({ name: 'memory', flavor: 'posix', volatile: true }, new MemoryOperations())
}
