import { execFileSync } from 'node:child_process'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, it } from 'node:test'
import { gzipSync } from 'node:zlib'
import { expect } from 'chai'
import fc from 'fast-check'
import { DUMMY, GcsServer, refusal } from '../harness/gcs-server.js'
import { assertPassed, Host } from '../harness/host.js'
import { itKnowsOverlaps } from '../harness/overlapping.js'
import { ROOT, scratch } from '../harness/scratch.js'

const SUPPORT = `
  import { gcsFs } from 'cucumber-fs/gcs'
  When('the test moves {string} to {string}', (from, to) => files.path(from).moveTo(files.path(to)))
  When('the test tries {}', { timeout: 60_000 }, async (json) => {
    for (const [verb, a, b] of JSON.parse(json)) {
      const argument = verb.endsWith('To') ? files.path(b) : b
      await files.path(a)[verb](argument).catch((error) => assert.notEqual(error.code, 'EIO', error))
    }
  })
  When('the run is killed', () => process.kill(process.pid, 'SIGKILL'))`

describe('gcsFs through steps', () => {
  let server: GcsServer
  let host: Host
  let before: ReturnType<GcsServer['snapshot']>
  const options = () => JSON.stringify({ ...DUMMY, apiEndpoint: server.url })
  beforeEach(async () => {
    server = await new GcsServer().start()
    host = Host.with(`{ defaultFs: gcsFs('gs://bucket/p', ${options()}) }`, SUPPORT)
    before = server
      .put('outside', 'x')
      .put('p/a/', 'folder', { contentType: 'text/plain' })
      .put('p/a/a', 'same', { contentType: 'text/x-a', metadata: { by: 'job' }, storageClass: 'NEARLINE' })
      .put('p/a/b/a', 'same', { cacheControl: 'no-store' })
      .put('p/a/c/', '')
      .put('p/b/a', 'large'.repeat(20_000), { contentLanguage: 'en' })
      .put('p/b/b/a', gzipSync('text '.repeat(20_000), { level: 1 }), { contentEncoding: 'gzip' })
      .put('p/b/c//..', 'odd')
      .put('p/c/a/b', 'only')
      .snapshot()
  })
  afterEach(() => server.close())

  it('builds and checks a tree in a temp directory, and leaves nothing', async () => {
    const tree = '"""\n- docs:\n  - a.txt\n  - deep:\n    - b.txt\n- empty:\n"""'
    assertPassed(
      await host.play(`Given current directory is temporary
Given there is a file "docs/a.txt"
And there is a file "docs/deep/b.txt"
And there is a directory "empty"
Then there should be only these files:\n${tree}`),
    )
    expect(server.snapshot()).to.deep.equal(before)
  })

  it('makes and undoes a file four directories deep in under 25 requests, with no marker', async () => {
    assertPassed(await host.play('Given there is a file "w/x/y/z/file"'))
    expect(server.calls.length).to.be.below(25)
    const writes = server.calls.filter(({ method }) => method !== 'GET')
    expect(writes.map(({ method }) => method)).to.deep.equal(['POST', 'DELETE'])
    expect(server.snapshot()).to.deep.equal(before)
  })

  it('puts back every object, marker and attribute', async () => {
    assertPassed(
      await host.play(`
        Scenario: the last object of an implied directory
          Given there is no file "c/a/b"
          Then there should be a directory "c/a"
        Scenario: new files and overwritten ones
          Given there is a file "a/c/new"
          And there is a file "new/deep/file"
          And there is a file "a/a"
          And there is a file "b/b/a"
        Scenario: whole directories
          Given there is no directory "b"
          When the test moves "a" to "b"
          Then there should be a file "b/b/a"
        Scenario: the same bytes with other attributes
          When the test moves "a/a" to "a/b/a"`),
    )
    expect(server.snapshot()).to.deep.equal(before)
  })

  it('puts everything back after any run of changes, however the answers are ordered', async () => {
    const path = fc
      .array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 3 })
      .map((names) => names.join('/'))
    const verb = fc.constantFrom(
      'writeText',
      'appendText',
      'mkdir',
      'remove',
      'remove',
      'moveTo',
      'moveTo',
      'copyTo',
    )
    const runs = fc.sample(fc.array(fc.tuple(verb, path, path), { minLength: 5, maxLength: 8 }), {
      seed: 7,
      numRuns: 25,
    })
    server.latency = () => (server.calls.length * 7) % 4
    assertPassed(
      await host.play(
        runs.map((run) => `Scenario: run\nWhen the test tries ${JSON.stringify(run)}`).join('\n'),
      ),
    )
    expect(server.calls.filter(({ method }) => method === 'DELETE').length).to.be.above(100)
    expect(server.snapshot()).to.deep.equal(before)
  })

  it('is put back by the next run after a killed one', async () => {
    await host.play(`
      Given there is no file "c/a/b"
      And there is a file "a/a"
      And there is a file "new/file"
      When the run is killed`)
    expect(server.names()).to.include.members(['p/c/a/', 'p/new/file'])
    assertPassed(await host.play('Then there should be a file "c/a/b"'))
    expect(server.snapshot()).to.deep.equal(before)
  })

  itKnowsOverlaps(() => {
    server.put('app/conf/a.txt', 'original', { metadata: { by: 'job' } })
    const code = (directory: string) => `gcsFs('gs://bucket/${directory}', ${options()})`
    server.fault = ({ headers }) => headers['user-agent'] === 'stranger' && refusal(403, 'Forbidden')
    const stranger = `{ request: (request) => ({ ...request, headers: { 'User-Agent': 'stranger' } }) }`
    return {
      imports: `import { gcsFs } from 'cucumber-fs/gcs'
        import { Storage } from '${import.meta.resolve('@google-cloud/storage')}'
        function stranger() {
          const storage = new Storage(${options()})
          storage.interceptors.push(${stranger})
          return storage
        }`,
      open: code,
      refused: (directory) => `gcsFs('gs://bucket/${directory}', { storage: stranger() })`,
      snapshot: () => server.snapshot(),
    }
  })

  it('leaves no marker at an empty prefix that lies within another filesystem', async () => {
    const at = (prefix: string) => `gcsFs('gs://bucket/${prefix}', ${options()})`
    const nested = Host.with(`{ defaultFs: ${at('p')}, filesystems: { inner: ${at('p/q')} } }`, SUPPORT)
    assertPassed(
      await nested.play(`
        Scenario: inner first
          Given there is a file "f" in "inner" fs
          And there is a file "g"
        Scenario: outer first
          Given there is a directory "q"
          And there is a file "f" in "inner" fs`),
    )
    expect(server.snapshot()).to.deep.equal(before)
  })

  it('hides neither half of a shared name from an exact check, and loses neither', async () => {
    before = server.put('p/c/a', 'object').snapshot()
    const exactly = (tree: string) =>
      `Scenario: exact\nThen there should be only these files in "c":\n"""\n${tree}\n"""\n`
    const { scenarios } = await host.play(
      `${exactly('- a')}${exactly('- a:\n  - b')}Scenario: removal\nGiven there is no directory "c"`,
    )
    expect(scenarios[0].message).to.match(/\+ a\\n\(prefix\)\/ +unexpected, with b/)
    expect(scenarios[1].message).to.match(/~ a +is a file/)
    expect(scenarios[2].message).to.include('both an object and a prefix').and.not.include('clean-up')
    expect(server.snapshot()).to.deep.equal(before)
  })

  for (const [inner, first] of [
    ['c', 'there is no directory "c"'],
    ['new/deep', 'there is a file "new/c"'],
  ]) {
    it(`is put back when ${first}, and then a filesystem at ${inner} is written`, async () => {
      const open = (prefix: string) => `gcsFs('gs://bucket/${prefix}', ${options()})`
      const nested = Host.with(
        `{ defaultFs: ${open('p')}, filesystems: { inner: ${open(`p/${inner}`)} } }`,
        SUPPORT,
      )
      // The undo's requests race, so one pass would prove little.
      assertPassed(
        await nested.play(
          `Scenario: nested\nGiven ${first}\nAnd there is a file "n" in "inner" fs\n`.repeat(8),
        ),
      )
      expect(server.snapshot()).to.deep.equal(before)
    })
  }

  it('lets a glob find what lies under a shared name', async () => {
    server.put('p/c/a', 'object')
    const { scenarios } = await host.play('Then there should be no files matching "**/a/b"')
    expect(scenarios[0].message).to.include('has 1 file matching').and.include('c/a\\n(prefix)/b')
  })

  it('fails a check of what a bucket does not know', async () => {
    const { scenarios } = await host.play('Then file "a/a" permission should be 0644')
    expect(scenarios[0].message).to.include(`gs://bucket/p at ${server.host} does not support permissions`)
  })

  it('gives the install command if the client is missing', () => {
    const directory = scratch()
    for (const name of ['dist', 'package.json', 'node_modules/mrmime'])
      cpSync(join(ROOT, name), join(directory, name), { recursive: true })
    const code = `
      import { gcsFs } from 'cucumber-fs/gcs'
      const root = { name: '' }
      await gcsFs('gs://bucket', ${options()}).list(root).catch((error) => console.log(error.message))`
    const said = execFileSync(process.execPath, ['--input-type=module', '--eval', code], {
      cwd: directory,
      env: {},
      timeout: 20_000,
    })
    expect(String(said)).to.include('npm install --save-dev @google-cloud/storage')
  })
})
