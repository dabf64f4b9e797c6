// This comes first, so that fs-extra is loaded after it.
import 'cucumber-fs/intercept'
import assert from 'node:assert/strict'
import { Then, When } from '@cucumber/cucumber'
import { FsManager } from 'cucumber-fs'
import { setOption } from '../../config.js'

new FsManager({ vocabularies: ['native', 'faults'], tempDir: true }).register()

When('I set {string} to {string}', setOption)

When('I try to set {string} to {string}', async function (name, value) {
  this.error = await setOption(name, value).catch((error) => error)
})

Then('saving should have failed with {string}', function (code) {
  assert.equal(this.error?.code, code)
})
