import { FsManager } from './manager/fs-manager.js'

/** The manager with default options. Importing this module registers it. */
export const files = new FsManager().register()
