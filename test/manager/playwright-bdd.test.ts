import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

const PROJECT = {
  'package.json': '{ "type": "module" }',
  'mine.txt': 'mine',
  'playwright.config.js': `
    import { defineConfig } from '@playwright/test'
    import { defineBddConfig } from 'playwright-bdd'
    const testDir = defineBddConfig({ features: 'features/*.feature', steps: 'steps.js' })
    export default defineConfig({ testDir, workers: 2, retries: 1, fullyParallel: true, timeout: 5000 })`,
  'steps.js': `
    import { createBdd, test as base } from 'playwright-bdd'
    import { FsManager } from 'cucumber-fs'
    import { playwrightBdd } from 'cucumber-fs/playwright-bdd'
    export const test = base.extend({ word: ({}, use) => use('fixture') })
    const files = new FsManager({ vocabularies: ['native', 'commands'], tempDir: true }).register(playwrightBdd(test))
    const { Before, Given, Then } = createBdd(test)
    Before({ tags: '@seeded' }, () => files.step\`there is a file "seed"\`)
    Given('my own file', ({ word }) => files.step\`there is a file \${word}\`)
    Given('this is the second try', ({ $testInfo }) => { if ($testInfo.retry === 0) throw new Error('first try') })
    Then('my own check is not awaited', () => void files.step\`there should be a file "gone"\`)`,
  'features/a.feature': `Feature: a
    @seeded
    Scenario: green: our steps and the host's
      Given my own file
      And there is a file "a.csv" with content:
        """
        n
        1
        """
      When I run \`node -p 6*7\`
      Then it should pass with "42"
      And there should be a file "a.csv" with rows:
        | n |
        | 1 |
      And there should be 3 files matching "*"
    @fs:mem
    Scenario: green: a tag
      Given there is a file "a"
      Then there should be a file "$CWD/a" in "mem" fs
      And there should be no file "$CWD/a" in "os" fs
    Scenario: green: a retry starts afresh
      Then there should be no file "a"
      Given there is a file "a"
      And this is the second try
    Scenario: red: undone
      Given there is a file "$TEST_DIR/mine.txt" with content "changed"
      Then there should be a file "gone"
    Scenario: red: set-up under Then
      Then there should be no file "a"
      And there is no file "a"
    Scenario: red: no doc string
      Given there is a file "a" with content:
    Scenario: red: not awaited
      Then my own check is not awaited
    Scenario: red: attached
      When I run \`node -e "for (let n = 0; n < 100; n++) console.log(n)"\`
      Then it should fail`,
}

describe('under playwright-bdd', () => {
  const host = new Host(PROJECT)
  const node = (script: string, ...args: string[]) =>
    spawnSync(process.execPath, [join(host.base, 'node_modules', script), ...args], {
      cwd: host.dir,
      env: { PATH: process.env.PATH, TMPDIR: host.tmp, HOME: host.home },
      encoding: 'utf8',
    })
  const tries = new Map()
  before(() => {
    const generated = node('playwright-bdd/dist/cli/index.js')
    expect(generated.status, generated.stdout + generated.stderr).to.equal(0)
    const report = JSON.parse(node('@playwright/test/cli.js', 'test', '--reporter=json').stdout)
    expect(report.errors).to.deep.equal([])
    for (const { title, tests } of report.suites[0].suites[0].specs) tries.set(title, tests[0].results)
  })

  it('gives each scenario its verdict', () => {
    expect(tries.size).to.equal(8)
    for (const [title, results] of tries) {
      const { status, error } = results.at(-1)
      expect(status, `${title}\n${error?.message}`).to.equal(title.startsWith('red') ? 'failed' : 'passed')
    }
    expect(tries.get('green: a retry starts afresh')).to.have.length(2)
  })

  it('says why', () => {
    const said = (title: string) => tries.get(`red: ${title}`)[0].error.message
    expect(said('undone')).to.include('"gone" in "os" fs does not exist')
    expect(said('set-up under Then')).to.include('Nothing was changed')
    expect(said('no doc string')).to.include('needs a doc string')
    expect(said('not awaited')).to.include('"gone"')
    expect(tries.get('red: attached')[0].attachments.map(({ name }) => name)).to.include('output.txt')
  })

  it('leaves no trace', () => {
    expect(readFileSync(host.path('mine.txt'), 'utf8')).to.equal('mine')
    expect(readdirSync(host.tmp).filter((name) => name.startsWith('cucumber-fs'))).to.deep.equal([])
  })
})
