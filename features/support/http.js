import assert from 'node:assert/strict'
import { Then, When } from '@cucumber/cucumber'

When('I request {string}', async function (url) {
  this.response = await fetch(url)
})

When('I request bytes {int} to {int} of {string}', async function (first, last, url) {
  this.response = await fetch(url, { headers: { range: `bytes=${first}-${last}` } })
})

Then('the response should have status {int}', function (status) {
  assert.equal(this.response.status, status)
})

Then('the response should be {string} of type {string}', async function (body, type) {
  assert.deepEqual([await this.response.text(), this.response.headers.get('content-type')], [body, type])
})
