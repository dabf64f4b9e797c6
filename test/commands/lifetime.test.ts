import { spawn } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { isAlive } from '../../src/support/process-identity.js'
import { assertPassed, Host } from '../harness/host.js'
import { assertNoneOutlive, FAMILY, survivors, until } from './lifetime.js'

const SUPPORT = String.raw`
  const living = () => fs.readFileSync(files.testDir + '/pids', 'utf8').trim().split(' ').filter((pid) => {
    try { return !/\) Z /.test(fs.readFileSync('/proc/' + pid + '/stat', 'utf8')) } catch { return false }
  })
  Then('{int} of them live', (count) => assert.equal(living().length, count))
  After('@none-left', () => fs.writeFileSync(files.testDir + '/left', String(living().length)))
  When('the host exits', () => process.exit(7))`

const RUN = 'When I run `sh $TEST_DIR/family.sh $TEST_DIR`'

const hostWith = (script: string) =>
  Host.with(`{ vocabularies: ['aruba', 'commands'] }`, SUPPORT, { 'family.sh': script })

describe('what a command starts', { skip: process.platform !== 'linux' }, () => {
  it('does not hold up the step, and lives until its scenario ends', async () => {
    const host = hostWith(FAMILY)
    assertPassed(
      await host.play(`
        Scenario: starts them
          ${RUN}
          Then it should pass
          And 4 of them live
        Scenario: comes next
          Then 0 of them live`),
    )
    expect(readdirSync(host.tmp)).to.deep.equal([])
  })

  it('is gone as soon as the command overruns, even without the group and the environment', async () => {
    const host = hostWith(`${FAMILY}\nenv -i setsid sleep 120 & echo $all $! > "$1/pids"\nwait`)
    const { scenarios } = await host.play(`
      @none-left
      Scenario: overruns
        ${RUN} for up to 2 seconds`)
    expect(scenarios[0].message).to.include('was stopped after 2 seconds')
    expect(readFileSync(host.path('left'), 'utf8')).to.equal('0')
  })

  it('ends when the host calls process.exit', async () => {
    const host = hostWith(FAMILY)
    expect((await host.play(`${RUN}\nAnd the host exits`)).code).to.equal(7)
    await until(() => survivors(host).length === 0)
    expect(survivors(host)).to.deep.equal([])
  })

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL'] as const) {
    it(`ends when Cucumber gets ${signal}, and a bystander does not`, async (t) => {
      const bystander = spawn('sh', ['-c', 'exec sleep 120'], { stdio: 'ignore' })
      t.after(() => bystander.kill())
      await assertNoneOutlive(hostWith(''), signal)
      expect(isAlive(bystander.pid!)).to.equal(true)
    })
  }

  it("is told from the host's own children", async () => {
    const host = Host.with(
      `{ vocabularies: ['commands'] }`,
      `import { spawn } from 'node:child_process'
      let own
      When('the host starts a server', () => void (own = spawn('cat')))
      Then('the server still answers', () => new Promise((resolve) => own.stdout.once('data', resolve) && own.stdin.end('hello')))`,
    )
    assertPassed(
      await host.play(`
        Scenario: both start something
          When I run \`true\`
          And the host starts a server
        Scenario: comes next
          Then the server still answers`),
    )
  })
})
