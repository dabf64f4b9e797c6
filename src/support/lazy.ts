import { createRequire } from 'node:module'
import { statSync } from './real-fs.js'

const require = createRequire(import.meta.url)

/** A dependency that is loaded when first called for, so a run pays only for what it uses. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= load(name) as Module)
}

function load(name: string): unknown {
  // If the latest stat was of a FIFO or a socket, Node stops following symlinks (nodejs/node#51142), and a package
  // that pnpm has linked cannot find its dependencies.
  statSync(process.execPath, { throwIfNoEntry: false })
  return require(name)
}
