import fs from 'node:fs'
import { platformFlavor } from '../../path/flavor.js'
import type { FileSystem } from '../file-system.js'
import { fromSync } from '../from-sync.js'
import { NodeOperations } from './node-operations.js'

const disk = fromSync(
  { name: 'os', flavor: platformFlavor, mirrorsDisk: true, looseNames: process.platform !== 'linux' },
  new NodeOperations(fs, fs.constants),
)

/** The disk. Every call gives the same object. */
export function osFs(): FileSystem {
  return disk
}
