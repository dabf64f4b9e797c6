import { FsManager } from 'cucumber-fs'

new FsManager({ preset: 'cli' }).register()
