import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { checkout } from '../harness/checkout.js'
import { assertPassed } from '../harness/host.js'
import { picture } from '../harness/picture.js'
import { scratch, writeFiles } from '../harness/scratch.js'

describe('the guards', () => {
  it('refuse to remove or move the root, home, $TEST_DIR and what is above them', async () => {
    const host = checkout('{ restore: false, variables: { HOME_DIR: process.env.HOME } }')
    const home = join(writeFiles(scratch(), { 'users/me/precious.txt': '' }), 'users/me')
    symlinkSync(dirname(home), host.path('work/to-users'))
    const before = picture(host.path('work'))
    const refusals = {
      'there is no directory "/" in "mem" fs': 'it is the root',
      'I move "/" in "mem" fs to "work/x"': 'it is the root',
      'there is no directory "."': 'it is $TEST_DIR',
      'there is no directory "work/../.."': 'it holds $TEST_DIR',
      'I move "$TEST_DIR" to "/x" in "mem" fs': 'it is $TEST_DIR',
      'there is no directory "$HOME_DIR/"': 'it is the home directory',
      'there is no file "$HOME_DIR/.."': 'it holds the home directory',
      'there is no directory "work/to-users/me"': 'it is the home directory',
      'I move "$HOME_DIR" to "work/x"': 'it is the home directory',
      'there is no directory "../tmp"': "the system's temp directory",
      'there is no directory ""': 'A path cannot be empty',
    }
    const feature = Object.keys(refusals).map((step) => `Scenario: refused\n  Given ${step}`)
    const { scenarios } = await host.play(feature.join('\n'), { env: { HOME: home, USERPROFILE: home } })
    for (const [index, reason] of Object.values(refusals).entries())
      expect(scenarios[index].message).to.include(reason)
    expect(picture(host.path('work'))).to.deep.equal(before)
    expect(readdirSync(home)).to.deep.equal(['precious.txt'])
  })

  it('let a link to a protected directory go, and only the link', async () => {
    const host = checkout('{ restore: false }')
    symlinkSync(host.dir, host.path('work/empty/up'))
    assertPassed(
      await host.play('Given there is no directory "work/empty/up"\nAnd there is no directory "work/link"'),
    )
    expect([existsSync(host.path('work/empty/up')), existsSync(host.path('work/src/a.txt'))]).to.deep.equal([
      false,
      true,
    ])
  })
})

describe('temp directories', () => {
  it('go with locked directories, odd names and a removed working directory, when TMPDIR is a link', async () => {
    const code = `
      Given('an odd name', () => process.platform === 'linux' && fs.writeFileSync(Buffer.of(0xff), ''))
      Then('the directory is real', () => assert.equal(files.cwd, fs.realpathSync(files.cwd)))`
    const host = checkout('{ tempDir: true }', code)
    const before = picture(host.path('work'))
    symlinkSync(host.tmp, join(host.base, 'tmp-link'))
    const outcome = await host.play(
      `
      Scenario: locked
        Given there are these files:
          """
          - a 'perm:"0000"':
              - b 'perm:"0555"':
                  - c 'perm:"0000"'
                  - out 'link:"$TEST_DIR/work/src/deep"'
          """
        And an odd name
        Then the directory is real
        Given directory "." permission is 0000
      Scenario: removed by the program
        Given the program removes "$CWD"
      Scenario: removed by a step, and another entered
        Given there is no directory "$CWD"
        And the working directory is temporary
        Then there should be an empty directory "."`,
      { env: { TMPDIR: join(host.base, 'tmp-link') } },
    )
    assertPassed(outcome)
    expect(readdirSync(host.tmp)).to.deep.equal([])
    expect(picture(host.path('work'))).to.deep.equal(before)
  })

  const BOTH =
    'Scenario: passes\n  Given there is a file "passed"\nScenario: fails\n  Given there is a file "failed"\n  Then there should be a file "x"'
  const keeps = [
    [`keep: 'never'`, undefined, []],
    [`keep: 'failed'`, undefined, ['failed']],
    [`keep: 'never'`, 'always', ['failed', 'passed']],
  ] as const
  for (const [option, variable, kept] of keeps) {
    it(`are kept as ${option} and CUCUMBER_FS_KEEP=${variable ?? ''} say, in tempRoot`, async () => {
      const host = checkout(`{ tempDir: true, tempRoot: 'work/empty', ${option} }`).write({
        'work/empty/mine.txt': '',
      })
      const { scenarios } = await host.play(BOTH, { env: { CUCUMBER_FS_KEEP: variable } })
      await host.play('Then there should be a directory "."')
      const logged = scenarios
        .flatMap(({ attachments }) => attachments)
        .map((text) => /Kept the temp directory (\S+)/.exec(text)![1])
      expect(logged.flatMap((path) => readdirSync(path))).to.have.members([...kept])
      expect(readdirSync(host.path('work/empty'))).to.have.length(kept.length + 1)
    })
  }
})
