import { lazy } from '../support/lazy.js'

/**
 * memfs's classes and its parsers of Node's arguments.
 * @internal
 */
export const parts = lazy<typeof import('@jsonjoy.com/fs-node')>('@jsonjoy.com/fs-node')
