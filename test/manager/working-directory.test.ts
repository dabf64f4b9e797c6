import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const STEPS = `
  Given('the host changes to {string}', (dir) => process.chdir(dir))
  Then('the process is in {string}', (dir) => assert.equal(process.cwd(), fs.realpathSync(dir)))
  Then('{string} is {string}', (a, b) => assert.equal(a.replaceAll('\\\\', '/'), b.replaceAll('\\\\', '/')))`

describe('the working directory', () => {
  it('leads the process, follows it, and is put back even after a failure', async () => {
    const { scenarios } = await Host.with('', STEPS).play(`
      Scenario: both ways
        Given the working directory is "features"
        Then the process is in "$TEST_DIR/features"
        When the host changes to "support"
        Then "$CWD" is "$TEST_DIR/features/support"
        And there should be a file "files.mjs"
        And there should be a file "missing"
      Scenario: afresh
        Then the process is in "$TEST_DIR"
        And "$CWD" is "$TEST_DIR"`)
    expect(scenarios.map(({ failedStep }) => failedStep)).to.deep.equal([
      'there should be a file "missing"',
      undefined,
    ])
  })

  it('leaves the process alone with chdir: false', async () => {
    const outcome = await Host.with('{ chdir: false }', STEPS).play(`
      Given the working directory is "features"
      Then the process is in "$TEST_DIR"
      And there should be a directory "support"`)
    assertPassed(outcome)
  })

  it('is kept for each filesystem, and under tempDir resets to the temp directory', async () => {
    const outcome = await Host.with('{ tempDir: true }', STEPS).play(`
      Given there is a file "a/mark"
      And there is a file "/b/mark" in "mem" fs
      And the working directory is "/b" in "mem" fs
      And the working directory is "a"
      Then there should be a file "mark" in "mem" fs
      When I reset the working directory
      Then there should be a file "a/mark"
      And there should be a file "b/mark" in "mem" fs`)
    assertPassed(outcome)
  })
})
