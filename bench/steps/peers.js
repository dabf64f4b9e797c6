import assert from 'node:assert'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { defineStep } from '@cucumber/cucumber'
import { compareSync } from 'dir-compare'
import fixturify from 'fixturify'
import { load } from 'js-yaml'

function walk(directory) {
  return fs
    .readdirSync(directory, { withFileTypes: true })
    .map((entry) => (entry.isDirectory() ? walk(join(directory, entry.name)) : entry.name))
}

const hundreds = (files, make) =>
  Object.fromEntries(Array.from({ length: files / 100 }, (_, index) => [`dir-${index}`, make()]))
const hundredFiles = (content) =>
  Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`file-${index}.txt`, content]))

defineStep('a bare parse and walk of {string}:', (directory, text) =>
  assert.equal(load(text).length, walk(directory).length),
)
defineStep('dir-compare by name of {string} and {string}', (a, b) => assert(compareSync(a, b).same))
defineStep('dir-compare by content of {string} and {string}', (a, b) =>
  assert(compareSync(a, b, { compareContent: true }).same),
)
defineStep('diff -r of {string} and {string}', (a, b) => void execFileSync('diff', ['-r', a, b]))

defineStep('a bare loop writes {int} files of {string}', (files, content) => {
  for (let directory = 0; directory < files / 100; directory++) {
    const path = join(process.cwd(), `dir-${directory}`)
    fs.mkdirSync(path)
    for (let file = 0; file < 100; file++) fs.writeFileSync(join(path, `file-${file}.txt`), content)
  }
})

defineStep('fixturify writes {int} files of {string}', (files, content) => {
  fixturify.writeSync(
    process.cwd(),
    hundreds(files, () => hundredFiles(content)),
  )
})
