import assert from 'node:assert'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { After, Before } from '@cucumber/cucumber'
import { defineSeven } from './seven.js'

let root
const at = (path) => join(root, path)

function write(path, text) {
  fs.mkdirSync(dirname(at(path)), { recursive: true })
  fs.writeFileSync(at(path), text)
}

Before(() => void (root = fs.mkdtempSync(join(tmpdir(), 'by-hand-'))))
After(() => fs.rmSync(root, { recursive: true }))

defineSeven({
  mkdir: (path) => void fs.mkdirSync(at(path), { recursive: true }),
  write,
  empty: (path) => write(path, ''),
  copy: (from, to) => fs.cpSync(at(from), at(to), { recursive: true }),
  contains: (path, text) => assert(fs.readFileSync(at(path), 'utf8').includes(text)),
  exists: (path) => assert(fs.statSync(at(path)).isFile()),
  absent: (path) => assert(!fs.existsSync(at(path))),
})
