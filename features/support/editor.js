import assert from 'node:assert/strict'
import { Then, When } from '@cucumber/cucumber'
import { files } from './files.js'

When('the editor saves {string} as {string}', async function (text, name) {
  try {
    await files.nodeFs().promises.writeFile(name, text)
    this.status = 'saved'
  } catch (error) {
    this.status = error.code
  }
})

Then('the editor should say {string}', function (status) {
  assert.equal(this.status, status)
})
