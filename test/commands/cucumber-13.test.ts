import { readdirSync } from 'node:fs'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, type Host, type RunOptions } from '../harness/host.js'
import { installedHost, pack } from '../harness/installed.js'
import { assertNoneOutlive } from './lifetime.js'

describe('aruba and commands under --parallel on Cucumber 13', () => {
  let host: Host
  let options: RunOptions
  before(() => {
    host = installedHost(pack().tarball, '@cucumber/cucumber@13', 'node@24').write({
      'fixtures/app/name.txt': 'from ',
      'features/support/files.mjs': `
        import assert from 'node:assert/strict'
        import { isMainThread } from 'node:worker_threads'
        import { Before } from '@cucumber/cucumber'
        import { FsManager } from 'cucumber-fs'
        new FsManager({ vocabularies: ['aruba', 'commands'] }).register()
        Before(() => assert.equal(isMainThread, false))`,
    })
    options = { node: host.path('node_modules/node/bin/node'), args: ['--parallel', '3'] }
  })

  it('keeps directories, environments and output apart', async () => {
    const outcome = await host.play(
      `
      Scenario Outline: worker <n>
        Given I use the fixture "app"
        And I append to "name.txt" with "<n>"
        And I set the environment variable "N" to "<n>"
        And an executable "bin/tool" with:
          """
          #!/bin/sh
          sleep 0.2; cat name.txt; echo " and $N in $(pwd)"
          """
        When I successfully run \`bin/tool\`
        And I run the following script:
          """
          cp name.txt "$CWD/../copy.txt"
          sleep 120 &
          """
        Then the output should contain exactly "from <n> and <n> in $CWD"
        And the file "~/copy.txt" should be equal to file "name.txt"
        Examples:
          | n |
          ${Array.from({ length: 9 }, (_, n) => `| ${n} |`).join('\n          ')}`,
      options,
    )
    assertPassed(outcome)
    expect(outcome.scenarios).to.have.length(9)
    expect(outcome.output).not.to.include('Warning')
    expect(readdirSync(host.tmp).filter((name) => name.startsWith('cucumber-fs'))).to.deep.equal([])
  })

  it(
    'leaves nothing running after SIGINT, which no worker hears',
    { skip: process.platform !== 'linux' },
    () => assertNoneOutlive(host, 'SIGINT', options),
  )
})
