import { readdirSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'
import { picture } from '../harness/picture.js'

const UPDATE = { env: { CUCUMBER_FS_UPDATE: '1' } }
const GOLDEN = {
  'golden/same.txt': 'same',
  'golden/text.txt': 'old',
  'golden/gone/a.txt': '',
  'golden/gone/notes.log': 'ignored',
  'golden/was-file': '',
  'golden/was-directory/a.txt': '',
}
const ACTUAL = `
  Given there are these files in "out" in "mem" fs:
    """
    - same.txt: same
    - text.txt: new
    - was-file/a.txt
    - was-directory
    - new/link 'link:"../same.txt"'
    - new/build.log
    - empty/
    """`
const compare = (expected: string, actual = 'out') =>
  `${ACTUAL}\n  Then directory "${actual}" in "mem" fs should equal "${expected}" ignoring "*.log"`

describe('CUCUMBER_FS_UPDATE=1', () => {
  it('rewrites the expected side for good, logs each change, and leaves ignored files alone', async () => {
    const host = new Host(GOLDEN)
    const untouched = picture(host.path('golden/same.txt'))
    const outcome = await host.play(compare('golden'), UPDATE)
    assertPassed(outcome)
    const logged = outcome.scenarios[0].attachments.map((line) =>
      line.replace(/^\S+ (\w+) ".*golden.(.*?)".*/, '$1 $2'),
    )
    expect(logged).to.include.members([
      'modified text.txt',
      'removed gone/a.txt',
      'added new/link',
      'added empty',
    ])
    expect(outcome.output).to.include('modified')
    expect([readdirSync(host.path('golden/gone')), readdirSync(host.path('golden/new'))]).to.deep.equal([
      ['notes.log'],
      ['link'],
    ])
    expect(picture(host.path('golden/same.txt'))).to.deep.equal(untouched)
    assertPassed(await host.run())
  })

  it('makes an expected side that is missing, or that the scenario made', async () => {
    const host = new Host()
    const file = '\n  And file "out/text.txt" in "mem" fs should equal "single/text.txt"'
    assertPassed(
      await host.play(`  Given there is a directory "made/here"${compare('made/here')}${file}`, UPDATE),
    )
    assertPassed(await host.play(compare('made/here') + file))
  })

  it('keeps the directories that the update needs, and nothing else that the scenario put in them', async () => {
    const host = new Host()
    const scratch =
      '  Given there is a file "made/scratch.txt"\n  And there is a file "made/deep/scratch.txt"'
    assertPassed(await host.play(scratch + compare('made/deep/golden'), UPDATE))
    expect([readdirSync(host.path('made')), readdirSync(host.path('made/deep'))]).to.deep.equal([
      ['deep'],
      ['golden'],
    ])
    assertPassed(await host.play(compare('made/deep/golden')))
  })

  it('waits under within until the time is up', async () => {
    const late = `Given('{string} comes late', (name) => void setTimeout(() => files.path(name, 'mem').writeText(''), 200))`
    const host = Host.with('', late, { 'golden/a': '' })
    const within = (seconds: number) =>
      `Then within ${seconds} seconds directory "out" in "mem" fs should equal "golden"`
    const empty = 'Given there is a directory "out" in "mem" fs\n'
    assertPassed(await host.play(`${empty}And "out/a" comes late\n${within(60)}`, UPDATE))
    expect(readdirSync(host.path('golden'))).to.deep.equal(['a'])
    assertPassed(await host.play(empty + within(0.1), UPDATE))
    expect(readdirSync(host.path('golden'))).to.deep.equal([])
  })

  const refusals = [
    ['the actual side is missing', compare('golden', 'nothing'), {}, 'the actual side is not a directory'],
    [
      "the project's path was looked for in memory",
      `${ACTUAL}\n  Then directory "out" in "mem" fs should equal "$TEST_DIR/golden" in "mem" fs`,
      {},
      'write in "os" fs after it',
    ],
    [
      'the next run would undo the update',
      `  Given there is a file "golden/mine"${compare('golden')}`,
      {},
      'own steps wrote',
    ],
    ['CI is set', compare('golden'), { CI: 'true' }, 'because CI is set'],
    ['the expected side is protected', compare('$TEST_DIR'), {}, 'it is $TEST_DIR'],
    [
      'a link leads to what is protected',
      `  Given there is a symlink "up" to "."${compare('up')}`,
      {},
      'it is $TEST_DIR',
    ],
    [
      'one side holds the other',
      'Then directory "golden/gone" should equal "golden"',
      {},
      'one lies inside the other',
    ],
  ] as const
  for (const [when, steps, env, reason] of refusals) {
    it(`refuses when ${when}`, async () => {
      const host = new Host(GOLDEN).feature(steps)
      const before = picture(host.dir)
      const { scenarios } = await host.run({ env: { ...UPDATE.env, ...env } })
      expect(scenarios[0].message).to.include(reason)
      expect(picture(host.dir)).to.deep.equal(before)
    })
  }
})
