import assert from 'node:assert'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { After, Before, Given, Then, When } from '@cucumber/cucumber'

let root, result

Before(() => void (root = fs.mkdtempSync(join(tmpdir(), 'by-hand-'))))
After(() => fs.rmSync(root, { recursive: true }))

Given('there is a file {string} with content {string}', (path, text) =>
  fs.writeFileSync(join(root, path), text),
)
When(/^I run `(.*)`$/, (line) => {
  const [program, ...args] = line.split(' ')
  result = spawnSync(program, args, { cwd: root, encoding: 'utf8', timeout: 15_000 })
})
Then('the exit status should be {int}', (status) => assert.equal(result.status, status))
Then('there should be a file {string} containing {string}', (path, text) =>
  assert(fs.readFileSync(join(root, path), 'utf8').includes(text)),
)
