import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from './harness/host.js'
import { ROOT } from './harness/scratch.js'

const RUNS = [
  { example: 'config-writer', fs: 'os', scenarios: 3 },
  { example: 'config-writer', fs: 'mem', scenarios: 3 },
  { example: 'esbuild-cli', fs: 'os', scenarios: 3 },
  { example: 'german', fs: 'os', scenarios: 2 },
]

for (const { example, fs, scenarios } of RUNS) {
  it(`examples/${example} passes in ${fs}`, async () => {
    const host = new Host({ 'package.json': '{ "type": "module" }' })
    cpSync(join(ROOT, 'examples', example), host.dir, { recursive: true })
    const outcome = await host.run({
      args: ['--import', 'features/support/files.js'],
      env: { CUCUMBER_FS_DEFAULT: fs },
    })
    assertPassed(outcome)
    expect(outcome.scenarios).to.have.length(scenarios)
  })
}
