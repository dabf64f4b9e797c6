import type { FileSystem } from '../fs/file-system.js'
import type { Standpoint } from '../node-fs/call.js'
import type { Scenario } from './scenario.js'

/** The scenarios that have ended, but whose code may be what is running now. */
export interface Origins {
  timedOut(): Scenario | undefined
  ended(): Scenario | undefined
}

/** All that the rest of the library knows of `cucumber-fs/intercept`, so that no other entry point loads it. */
export interface Interceptor {
  /** Sends the calls of `node:fs` to this scenario until it ends. */
  begin(scenario: Scenario, origins: Origins): Promise<void>
  /** The same filesystem, except that the calls of `node:fs` which it makes itself stay real. */
  keptReal(fs: FileSystem): FileSystem
  /** Where `node:fs` works at present, if that is not the disk. */
  standIn(): Standpoint | undefined
}

export const installed: { interceptor?: Interceptor } = {}
