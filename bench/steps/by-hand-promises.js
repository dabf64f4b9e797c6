import assert from 'node:assert'
import fs from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { After, Before } from '@cucumber/cucumber'
import { defineSeven } from './seven.js'

let root
const at = (path) => join(root, path)

async function write(path, text) {
  await fs.mkdir(dirname(at(path)), { recursive: true })
  await fs.writeFile(at(path), text)
}

Before(async () => void (root = await fs.mkdtemp(join(tmpdir(), 'by-hand-'))))
After(() => fs.rm(root, { recursive: true }))

defineSeven({
  mkdir: (path) => fs.mkdir(at(path), { recursive: true }),
  write,
  empty: (path) => write(path, ''),
  copy: (from, to) => fs.cp(at(from), at(to), { recursive: true }),
  contains: async (path, text) => assert((await fs.readFile(at(path), 'utf8')).includes(text)),
  exists: async (path) => assert((await fs.stat(at(path))).isFile()),
  absent: (path) => assert.rejects(fs.access(at(path))),
})
