import { readdirSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

// The late work waits until the next scenario lets it go, so no timing decides the result.
const SUPPORT = `
  import { setDefaultTimeout } from '@cucumber/cucumber'
  setDefaultTimeout(1000)
  let go, late
  const held = () => new Promise((resolve) => (go = resolve))
  const kept = files.nodeFs()
  const WAYS = {
    path: () => files.path('late').writeText(''),
    nodeFs: () => kept.promises.writeFile('late', ''),
    lasting: () => files.path('late', 'lasting').writeText(''),
  }
  When('a step times out before it writes', { timeout: 10 }, () => {
    late = held().then(() => Promise.allSettled(Object.values(WAYS).map((write) => write())))
    return late
  })
  When('the late step goes on', async () => {
    go()
    for (const { status } of await late) assert.equal(status, 'rejected')
  })

  let ask
  When('a service starts', () => {
    const queue = []
    setInterval(() => queue.splice(0).forEach((job) => job()), 2).unref()
    ask = (name) => new Promise((resolve) => queue.push(() => resolve(kept.promises.writeFile(name, ''))))
  })
  When('the service writes {string}', (name) => ask(name))

  let isSlow = false
  Given('the filesystem slows down', () => void (isSlow = true))
  function slowToLook() {
    const inner = lib.memoryFs()
    const lstat = async (path) => (path.name === 'slow' && isSlow && !late && (await (late = held())), inner.lstat(path))
    return { ...inner, sync: undefined, lstat, stat: lstat }
  }
  When('our late step goes on', async () => {
    go()
    await new Promise((resolve) => setTimeout(resolve, 50))
  })`

const OPTIONS = `{ tempDir: true, filesystems: { lasting: lib.memoryFs(), slow: () => slowToLook() } }`

describe('a step that has timed out', () => {
  it("writes nothing through the manager, while the host's long-lived service still can", async () => {
    const host = Host.with(OPTIONS, SUPPORT)
    const pair = (fs: string): string => `
      @fs:${fs}
      Scenario: late
        When a step times out before it writes
      @fs:${fs}
      Scenario: next
        When the late step goes on
        And the service writes "served"
        Then there should be only these files:
          """
          - served
          """
        And there should be no file "late" in "lasting" fs`
    const { scenarios, output } = await host.play(`
      Scenario: first
        When a service starts
        Then there should be a file "this failure is no timeout"${pair('os')}${pair('mem')}`)
    expect(scenarios.map(({ status }) => status[0]).join(''), output).to.equal('FFPFP')
    expect(readdirSync(host.tmp)).to.deep.equal([])
  })

  it('of ours writes nothing, not even a golden file', async () => {
    const { scenarios, output } = await Host.with(OPTIONS, SUPPORT).play(
      `
      Scenario: late
        Given there is a file "slow" in "slow" fs
        And the filesystem slows down
        Then file "slow" in "slow" fs should equal "late" in "lasting" fs
      Scenario: next
        When our late step goes on
        Then there should be no file "late" in "lasting" fs`,
      { env: { CUCUMBER_FS_UPDATE: '1' } },
    )
    expect(scenarios[0].message, output).to.include('timed out')
    expect(scenarios[1].status, output).to.equal('PASSED')
  })
})
