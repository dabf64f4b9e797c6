import { readdirSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { FsPath, osFs } from '../../src/index.js'
import { assertPassed, Host } from '../harness/host.js'
import { contents } from './helpers.js'

const FILES = { 'site/a.txt': 'a', 'site/old/b.txt': 'b', 'site/dir/c.txt': 'c', 'site/dir/key.pem': 'key' }
const project = (options: string) => Host.with(options, '', FILES)

async function assertUntouched(host: Host): Promise<void> {
  const found = Object.entries(await contents(new FsPath(osFs(), host.path('site'))))
  expect(Object.fromEntries(found.map(([name, text]) => [`site/${name}`, text]))).to.deep.equal(FILES)
  expect(readdirSync(host.dir).toSorted()).to.deep.equal(['features', 'node_modules', 'site'])
  expect(readdirSync(host.tmp)).to.deep.equal([])
}

const CHANGE = `
  Scenario: changes
    Given there is a file "site/a.txt" with content "changed"
    And file "site/dir/c.txt" permission is 0600
    And there is no directory "site/old"
    And there is a symlink "site/link" to "moved/c.txt"
    When I move "site/dir" to "site/moved"
    And I replace "c" with "linked" in file "site/link"
    Then there should be a file "site/moved/c.txt" with content "linked"
    And file "site/moved/c.txt" permission should be 0600
    And there should be no directory "site/dir"
    And there should be no directory "site/old"
`
const AFTERWARDS = `
  Scenario: afterwards
    Then there should be a file "site/a.txt" with content "a"
    And there should be a file "site/old/b.txt" with content "b"
    And there should be a file "site/dir/c.txt" with content "c"
    And there should be no directory "site/moved"
    And there should be no file "site/link"
`
const TEMP = `
  Scenario: a temp directory
    Given the working directory is temporary
    And there is a file "left.txt"
    Then there should be 1 file matching "left.txt"
`

describe('layers under Cucumber', { concurrency: 2 }, () => {
  const COW = 'lib.copyOnWrite(lib.osFs(), lib.memoryFs())'
  for (const [name, source] of Object.entries({
    'a fresh copyOnWrite': `() => ${COW}`,
    'a lasting copyOnWrite': COW,
    'a lasting copyOnWrite with its overlay on the disk': `lib.copyOnWrite(lib.osFs(), lib.basePath(lib.osFs(), fs.mkdtempSync('../overlay-')))`,
    basePath: "lib.basePath(lib.osFs(), '.')",
    filtered: 'lib.filtered(lib.osFs(), /txt$|link/)',
    cacheOnRead: 'lib.cacheOnRead(lib.osFs(), lib.memoryFs())',
    'a stack': `lib.cacheOnRead(lib.basePath(${COW}, '.'), lib.memoryFs())`,
  })) {
    it(`${name}: each scenario finds the files as they were`, async () => {
      const host = project(`{ defaultFs: ${source} }`)
      assertPassed(await host.play(CHANGE + AFTERWARDS + TEMP + CHANGE + AFTERWARDS))
      await assertUntouched(host)
    })
  }

  it('copyOnWrite writes nothing to the disk even without restore, and its temp directories go', async () => {
    const host = project(`{ defaultFs: ${COW}, restore: false, tempRoot: 'temp' }`)
    const later = `
  Scenario: later
    Then there should be a file "site/a.txt" with content "changed"
    And there should be a file "site/a.txt" in "os" fs with content "a"
    And there should be an empty directory "temp"
`
    assertPassed(await host.play(CHANGE + TEMP + later))
    await assertUntouched(host)
  })

  it('says why a layer refuses, and guards the project through it', async () => {
    const host = project(`{ filesystems: {
      fixed: lib.readOnly(lib.osFs()),
      texts: lib.filtered(lib.osFs(), /txt$/),
      above: lib.basePath(lib.osFs(), '..'),
    } }`)
    const refusals = {
      'there is a file "site/a.txt" in "fixed" fs': 'read-only file system',
      'there is no directory "site" in "fixed" fs': 'read-only file system',
      'there is a file "site/new.md" in "texts" fs': 'does not match the filter /txt$/',
      'there is no directory "site" in "texts" fs': 'holds files that the filter /txt$/ hides',
      'there is no directory "project" in "above" fs': 'it is $TEST_DIR',
    }
    const { scenarios } = await host.play(
      Object.keys(refusals)
        .map((step) => `Scenario: refused\nGiven ${step}`)
        .join('\n'),
    )
    for (const [index, said] of Object.values(refusals).entries()) {
      expect(scenarios[index].message).to.include(said).and.not.include('clean-up')
    }
    await assertUntouched(host)
  })
})
