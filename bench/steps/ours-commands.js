import { FsManager } from 'cucumber-fs'

new FsManager({ vocabularies: ['native', 'commands'], tempDir: true }).register()
