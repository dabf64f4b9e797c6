import { withStackLimit } from '../../support/stack-limit.js'
import type { Method } from '../method.js'

/** Node's streams and its glob work for whoever made them. Its other callers continue a real call, or load code. */
const NODE_ITSELF = /^node:(?:fs$|internal\/(?:fs\/(?!streams|glob)|modules\/|source_map\/|assert\/)|assert$)/
/** These write their reports and traces while a scenario is under way. */
const OTHER_RUNNER = /[\\/]node_modules[\\/](?:@?playwright(?:-core|-bdd)?|@?vitest)[\\/]/
const CUCUMBER = /[\\/]@cucumber[\\/]/
const FORMATTER = /[\\/]@cucumber[\\/](?:cucumber[\\/]lib[\\/]formatter|[\w-]+-formatter)[\\/]/

/** The calls that led to `method`, nearest first. Undefined while V8 is already formatting a stack. */
export function callersOf(method: Method, most = 24): NodeJS.CallSite[] | undefined {
  const prepare: unknown = Reflect.get(Error, 'prepareStackTrace')
  Error.prepareStackTrace = (_, frames) => frames
  try {
    const holder: { stack?: NodeJS.CallSite[] | string } = {}
    withStackLimit(most, () => Error.captureStackTrace(holder, method))
    return Array.isArray(holder.stack) ? holder.stack : undefined
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepare)
  }
}

/** Whether a call comes from the machinery around the code under test: the module loader, or the runner. */
export function isMachinery(callers: readonly NodeJS.CallSite[] | undefined): boolean {
  if (!callers) return true
  const files = callers.map((frame) => frame.getFileName() ?? '')
  if (NODE_ITSELF.test(files[0] ?? '') || OTHER_RUNNER.test(files[0] ?? '')) return true
  for (const [index, file] of files.entries()) {
    // Cucumber tells formatters of its progress through an EventEmitter.
    if (CUCUMBER.test(file)) return FORMATTER.test(file) || files[index - 1] === 'node:events'
    // A require hook, such as that of tsx, runs beneath the loader. So does a module's body, but within _compile.
    if (file === 'node:internal/modules/cjs/loader')
      return !(callers[index] as { toString(): string }).toString().includes('_compile')
    if (file.startsWith('node:internal/modules/')) return file.endsWith('hooks')
  }
  return false
}
