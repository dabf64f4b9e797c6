import { readdirSync, readFileSync } from 'node:fs'
import { it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

const SUPPORT = `
  import mock from 'mock-fs'
  Given('mock-fs starts', () => mock({ 'mocked.txt': 'text', folder: { inner: '' } }))
  Given('mock-fs stops', () => mock.restore())
  After('not @left', () => mock.restore())`

const MOCKED = [
  'Given there is a file "real.txt" with content "mocked"',
  'Given there is no file "mocked.txt"',
  'Given I run `node --version`',
  'Then there should be a file "mocked.txt" with content "text"',
  'Then there should be no file "absent"',
  'Then there should be 1 file matching "folder/*"',
]

it('says when mock-fs is in the way, and harms no real file', async () => {
  const host = Host.with("{ vocabularies: ['native', 'commands'] }", SUPPORT, { 'real.txt': 'real' })
  const { scenarios, output } = await host.play(`
    ${MOCKED.map((step) => `Scenario: ${step}\n      Given mock-fs starts\n      ${step}`).join('\n    ')}
    Scenario: right: a temp directory in the mock
      Given mock-fs starts
      And the working directory is temporary
      And there is a file "a" with content "x"
      Then there should be a file "a" with content "x"
    @fs:mem
    Scenario: right: memory
      Given the working directory is temporary
      And mock-fs starts
      And there is a file "a"
      Then there should be a file "a"
    @left
    Scenario: right: still active at the end
      Given there is a file "real.txt" with content "changed"
      And the working directory is temporary
      And mock-fs starts
    Scenario: right: stopped
      Given mock-fs stops
      Then there should be a file "real.txt" with content "real"`)
  expect(scenarios, output).to.have.length(MOCKED.length + 4)
  expect(output).not.to.include('TypeError')
  for (const { name, status, message } of scenarios) {
    if (name.startsWith('right')) expect(status, message).to.equal('PASSED')
    // A check may work on the mock, depending on the version of Node.
    else if (name.startsWith('Given') || status !== 'PASSED') expect(message).to.include('mock-fs is active')
  }
  expect(readFileSync(host.path('real.txt'), 'utf8')).to.equal('real')
  expect(readdirSync(host.tmp)).to.deep.equal([])
})
