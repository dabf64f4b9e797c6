import { createRequire } from 'node:module'
import { join } from 'node:path'

const require = createRequire(import.meta.url)

/**
 * The CommonJS modules in this process whose paths end in these names. A runner is looked for here, because the
 * copy that we would resolve need not be the one that is running: ours may be linked, or the runner's nested.
 */
export function loadedModules(...names: string[]): NodeJS.Module[] {
  const ending = join('/', ...names)
  return Object.keys(require.cache).flatMap((file) => (file.endsWith(ending) && require.cache[file]) || [])
}
