import fs from 'node:fs'
import { When } from '@cucumber/cucumber'
import { FsManager } from 'cucumber-fs'
import { Volume } from 'memfs'
import { buildSite } from '../../build-site.js'

const volume = new Volume()
const files = new FsManager({ tempDir: true, filesystems: { mem: volume } }).register()

When('I build the site', () =>
  buildSite({ cwd: files.cwd, fs: process.env.CUCUMBER_FS_DEFAULT === 'mem' ? volume : fs }),
)
