import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { conformanceTests } from '../../src/conformance.js'
import { assertPassed, Host } from '../harness/host.js'
import { ROOT } from '../harness/scratch.js'

const read = (name: string) => readFileSync(join(ROOT, 'examples/own-backend', name), 'utf8')

function project(backend = read('map-fs.js')): Host {
  return new Host({
    'package.json': '{ "type": "module" }',
    'map-fs.js': backend,
    'map-fs.test.js': read('map-fs.test.js'),
    'features/support/files.mjs': `
      import { FsManager } from 'cucumber-fs'
      import { mapFs } from '../../map-fs.js'
      new FsManager({ defaultFs: mapFs() }).register()`,
  })
}

function check({ dir }: Host) {
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined }
  const args = ['--test', '--test-reporter=tap', 'map-fs.test.js']
  return spawnSync(process.execPath, args, { cwd: dir, env, encoding: 'utf8', timeout: 60_000 })
}

describe('examples/own-backend', () => {
  it('passes the conformance suite', () => {
    const { status, stdout } = check(project())
    expect(status, stdout).to.equal(0)
    expect(Number(/^# pass (\d+)/m.exec(stdout)?.[1])).to.be.above(15)
  })

  it('fails it once it removes directories that are not empty', () => {
    const { status, stdout } = check(project(read('map-fs.js').replace('.length > 0', '.length > 99')))
    expect(status).to.equal(1)
    expect(stdout).to.include('expected ENOTEMPTY, but the operation succeeded')
  })

  it('serves the steps, and is restored after a scenario', async () => {
    const scenarios = `
      Scenario: first
        Given there is a file "a/b.txt" with content "b"
        When I move "a" to "c"
        Then there should be a file "c/b.txt" with content "b"
      Scenario: second
        Then there should be an empty directory "/"`
    assertPassed(await project().play(scenarios))
  })

  it('is told of a feature that it misspells', () => {
    expect(() => conformanceTests({ lacks: ['symlink'] } as never)).to.throw('Did you mean "symlinks"?')
  })
})
