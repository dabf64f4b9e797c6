import assert from 'node:assert/strict'
import { once } from 'node:events'
import { get } from 'node:http'
import { text } from 'node:stream/consumers'
import { Then, When } from '@cucumber/cucumber'

// Not with fetch, which cannot connect under Wine.
async function request(url, headers) {
  const [response] = await once(get(url, { headers, agent: false }), 'response')
  const body = await text(response)
  const { location, 'content-type': type } = response.headers
  return location ? request(new URL(location, url), headers) : { status: response.statusCode, type, body }
}

When('I request {string}', async function (url) {
  this.response = await request(url)
})

When('I request bytes {int} to {int} of {string}', async function (first, last, url) {
  this.response = await request(url, { range: `bytes=${first}-${last}` })
})

Then('the response should have status {int}', function (status) {
  assert.equal(this.response.status, status)
})

Then('the response should be {string} of type {string}', function (body, type) {
  assert.deepEqual([this.response.body, this.response.type], [body, type])
})
