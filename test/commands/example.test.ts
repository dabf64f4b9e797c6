import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'
import { ROOT } from '../harness/scratch.js'

it('examples/esbuild-cli passes', async () => {
  const host = new Host({ 'package.json': '{ "type": "module" }' })
  cpSync(join(ROOT, 'examples/esbuild-cli'), host.dir, { recursive: true })
  const outcome = await host.run({ args: ['--import', 'features/support/files.js'] })
  assertPassed(outcome)
  expect(outcome.scenarios).to.have.length(3)
})
