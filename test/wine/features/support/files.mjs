import assert from 'node:assert/strict'
import { Then } from '@cucumber/cucumber'
import { FsManager } from 'cucumber-fs'

const files = new FsManager({
  vocabularies: ['native', 'aruba', 'interactive', 'snapshots'],
  tempDir: true,
  home: 'temporary',
}).register()

Then(/^refused with "([^"]*)": (.*)$/, { timeout: 20_000 }, async (said, step) => {
  const strings = Object.assign([step], { raw: [step] })
  await assert.rejects(
    files.step(strings),
    ({ message }) => (assert.ok(message.includes(said), message), true),
  )
})
