import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { Host } from '../harness/host.js'

it('the core feature fails, and says why, with any one expectation made wrong', async () => {
  const lines = readFileSync(join(import.meta.dirname, 'fixtures/core.feature'), 'utf8').split('\n')
  const features: Record<string, string> = {}
  const reasons = new Map<string, string>()
  for (const [index, line] of lines.entries()) {
    if (!line.includes('should be')) continue
    const at = line.endsWith(':') ? index + 2 : index
    const isMode = line.includes('permission')
    const wrong = isMode
      ? line.replace(/\d$/, '7')
      : lines[at].replace(at === index ? '"app' : /(?<=- |echo )/, '$&wrong')
    const renamed = lines.with(at, wrong).map((text) => text.replace('Scenario:', `Scenario: ${index}`))
    features[`features/${index}.feature`] = renamed.join('\n')
    reasons.set(String(index), isMode ? `expected ${wrong.slice(-4)}` : 'wrong')
  }
  const ownStep = `Then('my own step sees {string} as the working directory', (seen) => assert.equal(seen, files.cwd))`
  const { scenarios } = await Host.with('', ownStep, { ...features, 'golden/a.txt': '' }).run()

  expect(reasons.size).to.equal(19)
  for (const [index, reason] of reasons) {
    const failed = scenarios.filter(({ name, status }) => name.startsWith(`${index} `) && status !== 'PASSED')
    expect(failed.map(({ failedStep }) => failedStep)).to.deep.equal([
      features[`features/${index}.feature`].split('\n')[Number(index)].replace(/^\s*\w+ /, ''),
    ])
    expect(failed[0].message).to.include(reason)
  }
})
