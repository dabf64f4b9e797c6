import { createRequire } from 'node:module'
import { InputError, codeOf } from './errors.js'
import { lazy } from './lazy.js'

const require = createRequire(import.meta.url)

/** As `lazy`, for a package that the user installs. If it is missing, the error says how. */
export function optionalPeer<Module>(name: string, neededBy: string, toInstall = name): () => Module {
  const load = lazy<Module>(name)
  return () => {
    try {
      return load()
    } catch (error) {
      if (isInstalled(name)) throw error
      throw new InputError(
        `${neededBy} needs the package ${name}. Install it: npm install --save-dev ${toInstall}`,
      )
    }
  }
}

// A package that is there but lacks a dependency of its own fails to load with the same code.
function isInstalled(name: string): boolean {
  try {
    require.resolve(name)
    return true
  } catch (error) {
    return codeOf(error) !== 'MODULE_NOT_FOUND'
  }
}
