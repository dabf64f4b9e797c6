import { FsManager } from 'cucumber-fs'

new FsManager({ vocabularies: ['native', 'aruba', 'commands'] }).register()
