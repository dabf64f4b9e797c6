// Run with: node --test map-fs.test.js
import { test } from 'node:test'
import { FsPath } from 'cucumber-fs'
import { conformanceTests } from 'cucumber-fs/conformance'
import { mapFs } from './map-fs.js'

const rules = conformanceTests({
  lacks: ['symlinks', 'hardLinks', 'modes', 'times', 'owners'],
  async open(populate) {
    const directory = new FsPath(mapFs(), '/fixture')
    await directory.mkdir()
    await populate(directory)
    return directory
  },
})

for (const { name, run } of rules) test(name, run)
