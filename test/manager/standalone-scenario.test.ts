import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

const TESTS = `
  import assert from 'node:assert/strict'
  import fs from 'node:fs'
  import { test } from 'node:test'
  import { setTimeout as sleep } from 'node:timers/promises'
  import { FsManager } from 'cucumber-fs'

  const files = new FsManager()
  const start = process.cwd()

  test('green: a temp directory, a command and undo', async () => {
    const cwd = await files.scenario(async () => {
      await files.step\`there is a file "$TEST_DIR/mine.txt" with content "changed"\`
      await files.run(['node', '-e', 'fs.writeFileSync("made", "")'])
      await files.step\`there should be a file "made"\`
      assert.equal(process.cwd(), files.cwd)
      return files.cwd
    })
    assert.deepEqual([fs.existsSync(cwd), process.cwd()], [false, start])
  })
  test('green: a tag', () => files.scenario(async () => {
    await files.step\`there is a file "a"\`
    assert.equal(fs.existsSync(files.cwd), false)
  }, { tags: ['@fs:mem'] }))
  test('green: scenarios that overlap', () => Promise.all(['a', 'b'].map((name) => files.scenario(async () => {
    await files.step\`there is a file \${name}\`
    await sleep(20)
    await files.step\`there should be 1 file matching "*"\`
  }))))
  test('green: a warning', () => files.scenario(() => files.step('there should be no file "$OUT_DRI/a"')))
  test('green: no nesting', () => files.scenario(() => assert.rejects(files.scenario(() => {}), /inside a scenario/)))
  test('red: a check', () => files.scenario(() => files.step\`there should be a file "gone"\`))
  test('red: a forgotten await', () => files.scenario(() => void files.step\`there should be a file "gone"\`))
  test('red: a timeout', { timeout: 100 }, ({ signal }) => files.scenario(async () => {
    await sleep(300)
    await files.step\`there is a file "late"\`
  }, { signal }))
  test('green: after a timeout', () => files.scenario(async () => {
    await sleep(400)
    await files.step\`there should be no file "late"\`
  }))`

it('files.scenario works under node:test', () => {
  const host = new Host({ 'files.test.mjs': TESTS, 'mine.txt': 'mine' })
  const { stdout, stderr } = spawnSync(process.execPath, ['--test-reporter=tap', 'files.test.mjs'], {
    cwd: host.dir,
    env: { PATH: process.env.PATH, TMPDIR: host.tmp, HOME: host.home },
    encoding: 'utf8',
  })
  const verdicts = Array.from(
    stdout.matchAll(/^(ok|not ok) \d+ - (\w+)/gm),
    ([, got, wanted]) => `${wanted} ${got}`,
  )
  const wanted = Array.from(TESTS.matchAll(/test\('(\w+)/g), ([, it]) =>
    it === 'red' ? 'red not ok' : 'green ok',
  )
  expect(verdicts, stdout).to.deep.equal(wanted)
  expect(stdout).to.include('"gone" in "os" fs does not exist')
  expect(stderr.match(/OUT_DRI is no variable/g)).to.have.length(1)
  expect(readFileSync(host.path('mine.txt'), 'utf8')).to.equal('mine')
  expect(readdirSync(host.tmp)).to.deep.equal([])
})
