import type { Method } from '../method.js'

const FRAMES = 16

/** Node's streams and its glob work for whoever made them. Its other callers continue a real call, or load code. */
const NODE_ITSELF = /^node:(?:fs$|internal\/(?:fs\/(?!streams|glob)|modules\/|source_map\/|assert\/)|assert$)/
const CUCUMBER = /[\\/]@cucumber[\\/]/
const FORMATTER = /[\\/]@cucumber[\\/](?:cucumber[\\/]lib[\\/]formatter|[\w-]+-formatter)[\\/]/

/** The calls that led to `method`, nearest first. Undefined while V8 is already formatting a stack. */
export function callersOf(method: Method): NodeJS.CallSite[] | undefined {
  const prepare: unknown = Reflect.get(Error, 'prepareStackTrace')
  const limit = Error.stackTraceLimit
  Error.prepareStackTrace = (_, frames) => frames
  Error.stackTraceLimit = FRAMES
  try {
    const holder: { stack?: NodeJS.CallSite[] | string } = {}
    Error.captureStackTrace(holder, method)
    return Array.isArray(holder.stack) ? holder.stack : undefined
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepare)
    Error.stackTraceLimit = limit
  }
}

/** Whether a call comes from the machinery around the code under test: the module loader, or a formatter. */
export function isMachinery(callers: readonly NodeJS.CallSite[] | undefined): boolean {
  if (!callers) return true
  const files = callers.map((frame) => frame.getFileName() ?? '')
  if (NODE_ITSELF.test(files[0] ?? '')) return true
  for (const [index, file] of files.entries()) {
    // Cucumber tells formatters of its progress through an EventEmitter.
    if (CUCUMBER.test(file)) return FORMATTER.test(file) || files[index - 1] === 'node:events'
    // A require hook, such as that of tsx, runs beneath the loader. So does a module's body, but within _compile.
    if (file === 'node:internal/modules/cjs/loader')
      return !callers[index]!.getFunctionName()?.includes('_compile')
    if (file.startsWith('node:internal/modules/')) return file.endsWith('hooks')
  }
  return false
}
