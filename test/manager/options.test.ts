import { describe, it } from 'node:test'
import { expect } from 'chai'
import { FsManager, memoryFs } from '../../src/index.js'
import { assertPassed, Host } from '../harness/host.js'

const DEFAULT_IS = `Then('the default is {word}', (name) => assert.equal(files.fs(), files.fs(name)))`

describe('bad options', () => {
  const refusals: [object, string][] = [
    [{ tempdir: true }, 'Unknown option "tempdir". Did you mean "tempDir"? Known: "preset", "filesystems"'],
    [{ keep: true }, 'keep must be "never", "failed" or "always", not boolean'],
    [{ vocabularies: ['nativ'] }, 'Unknown vocabulary "nativ". Did you mean "native"?'],
    [{ omit: 'there is a file "x"' }, 'omit must be a list of strings'],
    [{ filesystems: { cache: {} } }, 'The filesystem "cache" must be a FileSystem'],
    [{ variables: { CWD: 'x' } }, '$CWD is built in'],
    [{ variables: { $OUT: 'x' } }, 'without the "$"'],
  ]
  for (const [options, message] of refusals) {
    it(message, () => void expect(() => new FsManager(options)).to.throw(message))
  }
})

describe('the default filesystem', () => {
  it('is chosen by tag, then variable, then option', async () => {
    const host = Host.with(
      `{ defaultFs: 'mem', filesystems: { a: lib.memoryFs, b: lib.memoryFs } }`,
      DEFAULT_IS,
    )
    assertPassed(await host.play('Then the default is mem'))
    const scenarios = `
      Scenario: by variable
        Then the default is a
      @fs:os
      Rule: tagged
        Scenario: by the rule's tag
          Then the default is os
        @fs:b
        Scenario: by its own tag
          Then the default is b`
    assertPassed(await host.play(scenarios, { env: { CUCUMBER_FS_DEFAULT: 'a' } }))
  })

  it('fails only the scenario whose tag is unknown', async () => {
    const { scenarios } = await new Host().play(`
      @fs:nope
      Scenario: first
        Given there is a file "a"
      Scenario: second
        Then there should be a directory "features"`)
    expect(scenarios.map(({ status }) => status)).to.deep.equal(['FAILED', 'PASSED'])
    expect(scenarios[0].message).to.include('The tag @fs:nope: Unknown filesystem "nope"')
  })

  it('may be a source, and works without Cucumber', async () => {
    const fs = memoryFs()
    const files = new FsManager({ defaultFs: fs })
    await files.path('a/b.txt').writeText('text')
    expect([files.cwd, files.expand('$CWD')]).to.deep.equal(['/', '/'])
    expect(await fs.readFile(files.path('/a/b.txt').path)).to.deep.equal(Buffer.from('text'))
  })
})

describe('sources', () => {
  it('calls a function once in each scenario that uses it, and closes an instance at the end', async () => {
    const code = `
      import { memfs } from 'memfs'
      files.registerFs('fresh', () => (console.log('OPENED'), memfs({ '/seed': '' }).fs))
      files.registerFs('lasting', { ...lib.memoryFs(), close: async () => console.log('CLOSED') })`
    const use = `
        Then there should be only these files in "fresh" fs:
          """
          - seed
          """
        Given there is a file "more" in "fresh" fs
        And there is a file "more" in "lasting" fs`
    const outcome = await Host.with('', code).play(`
      Scenario: one${use}
      Scenario: two${use}
      Scenario: three
        Then there should be a directory "features"`)
    assertPassed(outcome)
    expect(outcome.output.match(/OPENED|CLOSED/g)).to.deep.equal(['OPENED', 'OPENED', 'CLOSED'])
  })
})

describe('registration', () => {
  it('does no harm twice, and refuses a second manager', async () => {
    assertPassed(await Host.with('', 'files.register()').play('Then there should be a directory "features"'))
    const { output, code } = await Host.with('', 'new lib.FsManager().register()').play(
      'Given there is a file "a"',
    )
    expect(code).to.equal(1)
    expect(output).to.include('Another FsManager is already registered')
  })

  it("leaves out what omit matches, so that the host's step stands", async () => {
    const host = Host.with(
      `{ omit: ['there is a file "x"'] }`,
      `Given('there is a file {string}', (name) => console.log('THEIRS', name))`,
    )
    const outcome = await host.play('Given there is a file "a"\nThen there should be a directory "features"')
    assertPassed(outcome)
    expect(outcome.output).to.include('THEIRS')
  })

  it("gets on with the host's World and function wrapper", async () => {
    const code = `
      import { setDefinitionFunctionWrapper, setWorldConstructor } from '@cucumber/cucumber'
      setWorldConstructor(class {})
      setDefinitionFunctionWrapper((fn) => function (...args) { return fn.apply(this, args) })`
    const outcome = await Host.with('{ tempDir: true }', code).play(`
      Given there is a file "a" with content:
        """
        text
        """
      Then there should be a file "a"`)
    assertPassed(outcome)
  })
})
