import { FsManager } from 'cucumber-fs'

new FsManager({ tempDir: true }).register()
