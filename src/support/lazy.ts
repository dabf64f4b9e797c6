import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/** A dependency that is loaded when first called for, so a run pays only for what it uses. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= require(name) as Module)
}
