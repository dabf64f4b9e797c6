import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { stepReference } from '../../scripts/step-reference.js'
import { ROOT } from '../harness/scratch.js'

it('docs/steps.md is what "npm run docs" makes of the step definitions', async () => {
  const page = readFileSync(join(ROOT, 'docs/steps.md'), 'utf8').replaceAll('\r\n', '\n')
  expect(page.split('\n')).to.deep.equal((await stepReference()).split('\n'))
})
