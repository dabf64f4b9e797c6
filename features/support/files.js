import { FsManager } from 'cucumber-fs'

export const files = new FsManager().register()
