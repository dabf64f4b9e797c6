import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { checkout, UPHEAVAL } from '../harness/checkout.js'
import { assertPassed } from '../harness/host.js'
import { picture } from '../harness/picture.js'
import { isRoot } from '../harness/scratch.js'

describe('restore', () => {
  const SLOW = `
    Given('a step outlasts its time', { timeout: 50 }, async () => {
      const late = files.path(files.testDir).join('work/late.txt')
      await new Promise((resolve) => setTimeout(resolve, 300))
      await late.writeText('late').catch((error) => console.log(error.message))
    })`
  const endings = {
    passes: 'there should be a directory "."',
    fails: 'there should be a file "nothing"',
    'times out': 'a step outlasts its time',
  }

  for (const [ending, step] of Object.entries(endings)) {
    it(`puts everything back when the scenario ${ending}`, async () => {
      const host = checkout('', SLOW)
      const before = picture(host.path('work'))
      const { scenarios, output } = await host.play(`${UPHEAVAL}\n  Then ${step}`)
      expect(scenarios[0].failedStep, output).to.equal(ending === 'passes' ? undefined : step)
      expect(output).not.to.include('clean-up')
      expect(picture(host.path('work'))).to.deep.equal(before)
      expect(statSync(host.path('work/twin.txt')).ino).to.equal(statSync(host.path('work/shared.txt')).ino)
      expect(readdirSync(host.tmp)).to.deep.equal([])
      if (ending === 'times out') expect(output).to.include('has ended, so nothing was written')
    })
  }

  it('undoes files.path(), in hooks too, and writes that leave a temp directory by a link', async () => {
    const code = `
      import { BeforeAll } from '@cucumber/cucumber'
      BeforeAll(() => files.path('work/for-all.txt').writeText('all'))
      Before(() => files.path('work/config.txt').appendText('!'))
      After(() => files.path(files.testDir).join('work/run.sh').remove())`
    const host = checkout('', code)
    const before = picture(host.path('work'))
    const outcome = await host.play(`
      Given the working directory is temporary
      And there is a symlink "out" to "$TEST_DIR/work/src"
      And there is a file "out/a.txt" with content "through a symlink"
      And there is a symlink "dangling" to "$TEST_DIR/work/made.txt"
      And there is a file "dangling"
      And there is a hard link "hard" to "$TEST_DIR/work/shared.txt"
      And there is a file "hard" with content "through a hard link"
      And I move "$TEST_DIR/work/empty" to "taken"
      Then there should be a file "$TEST_DIR/work/for-all.txt"`)
    assertPassed(outcome)
    expect(picture(host.path('work'))).to.deep.equal(before)
  })

  it('keeps what others put in a directory that was there, and not in one that we made', async () => {
    const host = checkout()
    const outcome = await host.play(`
      Given there is a directory "work/empty"
      And there is a file "work/empty/ours.txt"
      And there is a directory "work/ours"
      And the program writes "work/empty/theirs.txt"
      And the program writes "work/ours/theirs.txt"`)
    assertPassed(outcome)
    expect(readdirSync(host.path('work/empty'))).to.deep.equal(['theirs.txt'])
    expect(existsSync(host.path('work/ours'))).to.equal(false)
  })

  for (const [moved, file, content] of [
    ['config.txt', '', 'original'],
    ['src', '/deep/b.txt', 'b'],
  ]) {
    it(`does not destroy ${moved}, which the program moved into a directory of ours`, async (t) => {
      const host = checkout()
      if (statSync(host.path('work')).birthtimeMs === 0) return t.skip('no birth times here')
      const { scenarios } = await host.play(`
        Given there is a directory "work/archive/deep"
        And the program moves "work/${moved}" to "work/archive/deep/moved"`)
      expect(scenarios[0].message).to.include('is older than this run and was moved here')
      assertPassed(
        await host.play(
          `Then there should be a file "work/archive/deep/moved${file}" with content "${content}"`,
        ),
      )
    })
  }

  it('does not take a directory of the same name elsewhere for its own', async () => {
    const host = checkout()
    const before = picture(host.path('work'))
    assertPassed(
      await host.play(
        'Given the working directory is "work/empty"\nAnd there is a file "work/x"\nAnd I reset the working directory',
      ),
    )
    expect(picture(host.path('work'))).to.deep.equal(before)
  })

  it('never cleans up through a link that the program put in the way', async () => {
    const host = checkout()
    const before = picture(host.path('work/src'))
    const outcome = await host.play(`
      Given there is a file "work/empty/a.txt"
      And there is a directory "work/ours"
      And the program removes "work/empty"
      And the program links "work/empty" to "src"
      And the program links "work/ours/trap" to "../src/deep"`)
    assertPassed(outcome)
    expect(picture(host.path('work/src'))).to.deep.equal(before)
  })

  it('fails the scenario and keeps the original when it cannot be put back', async () => {
    const host = checkout()
    const { scenarios } = await host.play(`
      Given there is a file "work/src/a.txt" with content "ours"
      And I copy "work/config.txt" to "work/empty/a.txt"
      And the program removes "work/src/a.txt"
      And the program locks "work/src"
      ${isRoot ? 'And the program removes "work/src"\n      And the program links "work/src" to "empty"' : ''}`)
    expect(scenarios[0].failedStep).to.equal('hook')
    const [, kept] =
      /a\.txt" on os was not put back: .*The original is at (\S+)/.exec(scenarios[0].message) ?? []
    expect(readFileSync(kept, 'utf8'), scenarios[0].message).to.equal('a')
  })

  it('brings back a named pipe and a file that cannot be read', async () => {
    const host = checkout()
    execFileSync('mkfifo', [host.path('work/empty/pipe')])
    execFileSync('chmod', ['0', host.path('work/config.txt')])
    assertPassed(
      await host.play('Given there is no directory "work/empty"\nAnd there is no file "work/config.txt"'),
    )
    expect(statSync(host.path('work/empty/pipe')).isFIFO()).to.equal(true)
    expect(statSync(host.path('work/config.txt'))).to.include({ mode: 0o100000, size: 8 })
  })

  it('undoes changes to a volume that lives for the run, without touching the disk', async () => {
    const code = `
      import { Volume } from 'memfs'
      files.registerFs('lasting', Volume.fromJSON({ '/a/b.txt': 'seed' }))
      Then('no journal exists', () => assert.deepEqual(fs.readdirSync(process.env.TMPDIR).filter((name) => name.includes('-undo-')), []))`
    const scenario = `
      @fs:lasting
      Scenario: each time
        Then there should be only these files:
          """
          - a/b.txt: seed
          """
        When I move "a" to "c"
        Given the working directory is temporary
        Then no journal exists`
    assertPassed(await checkout('', code).play(scenario + scenario))
  })

  it('is off with restore: false', async () => {
    const host = checkout('{ restore: false }')
    assertPassed(await host.play('Given there is a file "work/config.txt" with content "lasting"'))
    expect(readFileSync(host.path('work/config.txt'), 'utf8')).to.equal('lasting')
  })

  it('has nothing to undo after bad input, or set-up under Then', async () => {
    const host = checkout('{ restore: false }')
    const before = picture(host.path('work'))
    const { scenarios } = await host.play(`
      Scenario: under Then
        Then there is no file "work/config.txt"
      Scenario: a tree that cannot be built
        Given there are these files in "work":
          """
          - first.txt
          - config.txt/second.txt
          """
      Scenario: a mode
        Given file "work/config.txt" permission is 0999`)
    expect(scenarios.map(({ status }) => status)).to.deep.equal(['FAILED', 'FAILED', 'FAILED'])
    expect(picture(host.path('work'))).to.deep.equal(before)
  })
})
