import { createRequire } from 'node:module'
import { join } from 'node:path'
import { InputError } from '../support/errors.js'
import { realpathSync } from '../support/real-fs.js'

type Cucumber = typeof import('@cucumber/cucumber')

const NAME = '@cucumber/cucumber'

/** The copy of Cucumber that is running. Steps given to another, as a linked package would find, break the host. */
export function loadCucumber(): Cucumber {
  const require = createRequire(import.meta.url)
  const origins = [
    () => import.meta.url,
    () => realpathSync(process.argv[1] ?? ''),
    () => join(process.cwd(), 'host.js'),
  ]
  const copies = origins.flatMap((origin) => {
    try {
      return [createRequire(origin()).resolve(NAME)]
    } catch {
      return []
    }
  })
  const isRunning = (copy: string): boolean => join(copy, '../api/index.js') in require.cache
  const copy = copies.find(isRunning) ?? copies[0]
  if (!copy)
    throw new InputError(`register() needs Cucumber. Install it with: npm install --save-dev ${NAME}`)
  return require(copy) as Cucumber
}
