import { execFileSync } from 'node:child_process'
import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { environmentFor } from '../../src/commands/environment.js'
import { splitWords } from '../../src/commands/split-words.js'
import { AbsolutePath } from '../../src/path/absolute-path.js'
import { verbatim } from '../../src/text/template.js'

it('splits words as sh does', { skip: process.platform === 'win32' }, () => {
  const unit = fc.constantFrom('a', 'é', ' ', '\t', '"', "'", '\\', '""', "''", '\\\\', '\\"')
  const orError = (split: () => string[]) => {
    try {
      return split()
    } catch {
      return 'error'
    }
  }
  const property = fc.property(fc.string({ unit, maxLength: 8 }), (middle) => {
    const line = `a ${middle} z`
    const bySh = () =>
      execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8', stdio: 'pipe' })
        .split('\n')
        .slice(0, -1)
    expect(orError(() => splitWords(line, verbatim))).to.deep.equal(orError(bySh))
  })
  fc.assert(property, { seed: 6, numRuns: 200 })
})

it('takes Path and PATH for one name on Windows', () => {
  const testDir = AbsolutePath.parse('C:\\app', 'win32')
  expect(environmentFor(testDir, [['TEMP', 'new']], { Path: 'C:\\bin', Temp: 'old' })).to.deep.equal({
    Temp: 'new',
    PATH: 'C:\\app\\node_modules\\.bin;C:\\node_modules\\.bin;C:\\bin',
  })
})

it("puts a scenario's own PATH before the project's tools", () => {
  const testDir = AbsolutePath.parse('/app', 'posix')
  expect(environmentFor(testDir, [['PATH', '/stubs']], { PATH: '/bin', Path: 'other' })).to.deep.equal({
    Path: 'other',
    PATH: '/stubs:/app/node_modules/.bin:/node_modules/.bin',
  })
})
