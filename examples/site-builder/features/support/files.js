import { When } from '@cucumber/cucumber'
import { FsManager } from 'cucumber-fs'
import { buildSite } from '../../build-site.js'

const files = new FsManager({ tempDir: true }).register()

When('I build the site', () => buildSite({ cwd: files.cwd, fs: files.nodeFs() }))
