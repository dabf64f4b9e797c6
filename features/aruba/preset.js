import { FsManager } from 'cucumber-fs'

new FsManager({ preset: 'aruba' }).register()
