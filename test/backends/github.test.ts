import { chmodSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { after, afterEach, before, beforeEach, describe, it } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'chai'
import { githubFs, type GithubOptions } from '../../src/github.js'
import { FsPath, osFs } from '../../src/index.js'
import { failureOf } from '../harness/api-server.js'
import { describeConformance } from '../harness/conformance.js'
import { GithubServer, Repository } from '../harness/github-server.js'
import { Host } from '../harness/host.js'
import { writeFiles } from '../harness/scratch.js'

const ADDRESS = 'https://github.com/owner/repo'
const TOKEN = 'ghp_s3cr3t'

for (const [title, treeLimit] of [
  ['githubFs', 1000],
  ['githubFs with truncated trees', 12],
] as const) {
  let started: Promise<GithubServer> | undefined
  after(async () => (await started)?.close())
  describeConformance(title, {
    readOnly: 'EROFS',
    lacks: ['hardLinks', 'times', 'owners', 'emptyDirectories'],
    async open(populate) {
      const repository = started ? undefined : new Repository()
      if (repository) {
        await populate(new FsPath(osFs(), repository.dir))
        repository.git('tag', 'v1', repository.commit())
        started = Object.assign(new GithubServer(repository), { treeLimit }).start()
      }
      return new FsPath(githubFs(ADDRESS, { ref: 'v1', apiUrl: (await started!).url }), '/')
    },
  })
}

describe('githubFs', () => {
  const repository = new Repository()
  const { dir } = repository
  let first = ''
  let server: GithubServer
  const open = (options: Partial<GithubOptions> = {}, address = ADDRESS) =>
    new FsPath(githubFs(address, { ref: 'v1', apiUrl: server.url, ...options }), '/')
  const asked = (kind: string) => server.calls.filter(({ url }) => url.pathname.includes(kind)).length
  const everything = async (root: FsPath) => (await root.glob('**')).map(String)

  before(() => {
    writeFiles(dir, {
      'version.txt': '1',
      'bin/run': 'true',
      'a/b/c/1': 'same',
      'a/b/c/2': 'same',
      'a/d/e': 'e',
    })
    writeFiles(dir, { 'twin/c/1': 'same', 'twin/c/2': 'same' })
    chmodSync(join(dir, 'bin/run'), 0o755)
    const links = {
      'a/deep': 'b/c',
      'a/back': 'deep/../c/1',
      'a/absolute': '/version.txt',
      'a/out': '../../version.txt',
    }
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(dir, name))
    repository.git('add', '--all')
    repository.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},vendor`)
    repository.git('commit', '--message=first')
    first = repository.git('rev-parse', 'HEAD')
    repository.git('tag', 'v1')
    repository.git('tag', 'release/1#é')
    repository.git('tag', '--annotate', '--message=m', 'annotated')
    repository.git('tag', '--annotate', '--message=m', 'nested', 'annotated')
    repository.git('tag', 'of-a-tree', 'HEAD^{tree}')
    repository.git('branch', 'deadbeef')
    writeFiles(dir, { 'version.txt': '2' })
    repository.git('tag', 'v2', repository.commit())
  })
  beforeEach(async () => (server = await new GithubServer(repository).start()))
  afterEach(() => server.close())

  it('reads at tags of every kind and at commits', async () => {
    for (const ref of ['v1', 'refs/tags/v1', 'release/1#é', 'annotated', 'nested', first, first.slice(0, 8)])
      expect(await open({ ref }).join('version.txt').readText(), ref).to.equal('1')
    expect(await open({ ref: 'v2' }, `${ADDRESS}.git`).join('version.txt').readText()).to.equal('2')
  })

  it('refuses a ref that moves or is not there', async () => {
    for (const ref of ['HEAD', 'refs/heads/main']) expect(() => open({ ref })).to.throw('which moves')
    for (const [ref, said] of Object.entries({
      main: '"main" is a branch, which moves',
      deadbeef: 'is a branch',
      v: 'has the repository, but no tag or commit "v"',
      abcdef012: 'no tag or commit',
      ['2'.repeat(40)]: 'no commit 2222',
      'of-a-tree': 'does not lead to a commit',
    }))
      expect((await failureOf(open({ ref }).join('nothing').exists())).message).to.include(said)
  })

  it('refuses bad settings before any request, and repeats no secret', () => {
    const refuses = (said: string, options: object, address = ADDRESS) =>
      expect(() => open(options, address))
        .to.throw(said)
        .with.property('message')
        .that.does.not.include(TOKEN)
    refuses('needs the option ref', { ref: undefined })
    refuses('not the name of a tag', { ref: '../../other' })
    refuses('"token"', { tokn: TOKEN })
    refuses('option token', { token: `${TOKEN}\nx` })
    refuses('option timeout', { timeout: 0 })
    refuses('option apiUrl', { apiUrl: '' })
    refuses('no user', {}, `https://${TOKEN}@github.com/owner/repo`)
    refuses('goes in the option ref', {}, `${ADDRESS}/tree/v1`)
    expect(server.calls).to.deep.equal([])
  })

  it('fetches the tree once, and each blob on its first read', async () => {
    const root = open()
    await Promise.all([everything(root), everything(root)])
    expect([asked('/trees/'), asked('/blobs/')]).to.deep.equal([1, 0])
    const texts = await Promise.all(
      ['a/b/c/1', 'a/b/c/1', 'twin/c/2'].map((name) => root.join(name).readText()),
    )
    expect(texts).to.deep.equal(['same', 'same', 'same'])
    expect(asked('/blobs/')).to.equal(1)
  })

  it('fetches a truncated tree piece by piece, and refuses one that cannot be had whole', async () => {
    const whole = await everything(open())
    expect(whole).to.include('/twin/c/2')
    server.treeLimit = 6
    expect(await everything(open())).to.deep.equal(whole)
    server.treeLimit = 2
    expect((await failureOf(open().join('version.txt').exists())).message).to.include('cannot list all')
  })

  it('shows a submodule as an empty directory, and follows links only inside the repository', async () => {
    const root = open()
    expect(await root.join('vendor').list()).to.deep.equal([])
    expect(String(await root.join('a/back').realpath())).to.equal('/a/b/c/1')
    for (const name of ['a/absolute', 'a/out'])
      expect((await failureOf(root.join(name).readText())).message).to.include('leads out of the repository')
  })

  it('has a message each for a missing repository, a bad token and a rate limit', async () => {
    const said = async (root: FsPath) => (await failureOf(root.join('nothing').exists())).message
    expect(await said(open({}, `${ADDRESS}2`))).to.include(`${server.host} has no such repository`)
    server.token = TOKEN
    expect(await said(open({ token: '' }))).to.include('private and needs the option token')
    expect(await said(open({ token: 'other' }))).to.include('rejected the token (401: Bad credentials)')
    const root = open({ token: `${TOKEN}\n` })
    const spent = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1714557600' }
    server.failNext(1, { status: 403, headers: spent })
    expect(await said(root)).to.include('rate limit is reached, until 2024-05-01T10:00:00')
    server.failNext(1, { status: 403, body: { message: 'Resource not accessible' } })
    expect(await said(root)).to.include('denied access (403: Resource not accessible)')
    expect(await root.join('version.txt').readText()).to.equal('1')
  })

  it('sends nothing until a rate limit ends, from any filesystem with that token', async () => {
    server.token = TOKEN
    const reset = String(Math.ceil(Date.now() / 1000) + 3600)
    const spent = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset }
    const ref = { object: { type: 'commit', sha: first } }
    for (const [token, reply] of [
      ['spent', { status: 403, headers: spent }],
      ['last', { status: 200, headers: spent, body: ref }],
      ['date', { status: 429, headers: { 'retry-after': new Date(Number(reset) * 1000).toUTCString() } }],
    ] as const) {
      server.calls.length = 0
      server.failNext(1, reply)
      await failureOf(open({ token }).list())
      expect((await failureOf(open({ token }).list())).message)
        .to.include(`until ${new Date(Number(reset) * 1000).toISOString()}`)
        .and.include('no request was sent')
      expect(server.calls, token).to.have.length(1)
    }
    const root = open({ token: TOKEN })
    server.failNext(1, { status: 429, headers: { 'retry-after': '1' } })
    expect((await failureOf(root.list())).message).to.include('rate limit is reached, for 1 s')
    expect((await failureOf(root.list())).message).to.include('no request was sent')
    await sleep(1050)
    expect(await root.join('version.txt').readText()).to.equal('1')
  })

  it('lists each directory when the whole tree gives a 502', async () => {
    const whole = await everything(open())
    server.calls.length = 0
    server.fault = ({ url }) => url.searchParams.has('recursive') && { status: 502 }
    expect(await everything(open())).to.deep.equal(whole)
    expect(server.calls.filter(({ url }) => url.searchParams.has('recursive'))).to.have.length(1)
    server.fault = ({ url }) => url.pathname.includes('/trees/') && { status: 502 }
    expect((await failureOf(open().list())).message).to.include('answered with an error (502)')
  })

  it('takes neither a missing blob nor wrong bytes for a file, and asks again', async () => {
    const file = open().join('version.txt')
    for (const reply of [{ status: 404 }, { status: 200, body: Buffer.from('9') }]) {
      server.failNext(1, reply, ({ url }) => url.pathname.includes('/blobs/'))
      expect(await failureOf(file.readText())).to.include({ code: 'EIO' })
    }
    expect(await file.readText()).to.equal('1')
  })

  it('follows a redirect on the same host, and none to another', async () => {
    server.token = TOKEN
    const moveTo = (origin: string, status = 301) => {
      server.fault = ({ url: { pathname, search } }) =>
        pathname.includes('/repo-old') && {
          status,
          headers: { location: origin + pathname.replace('-old', '') + search },
        }
      return open({ token: TOKEN }, `${ADDRESS}-old`).join('version.txt').readText()
    }
    expect(await moveTo(server.url)).to.equal('1')
    expect(asked('/repo-old')).to.equal(1)
    expect(await moveTo(server.url, 307)).to.equal('1')
    expect(asked('/repo-old')).to.equal(5)
    const other = await new GithubServer(repository).start()
    const error = await failureOf(moveTo(other.url)).finally(() => other.close())
    expect(error.message).to.include('redirects to another host')
    expect(other.calls).to.deep.equal([])
  })

  it('works through steps', async () => {
    const host = Host.with(
      `{ filesystems: { repo: githubFs('${ADDRESS}', { ref: 'nested', apiUrl: '${server.url}' }) } }`,
      "import { githubFs } from 'cucumber-fs/github'",
    )
    const { scenarios, output } = await host.play(`
      Scenario: passes
        Then there should be only these files in "twin" in "repo" fs:
          """
          - c:
            - 1
            - 2
          """
        And file "bin/run" permission in "repo" fs should be 0755
      Scenario: differs
        Then there should be a file "version.txt" in "repo" fs with content:
          """
          2
          """
      Scenario: writes
        Given there is a file "new" in "repo" fs`)
    expect(
      scenarios.map(({ status }) => status),
      output,
    ).to.deep.equal(['PASSED', 'FAILED', 'FAILED'])
    expect(scenarios[1].message).to.include('"version.txt" in "repo" fs')
    expect(scenarios[2].message).to.include('is read-only').and.not.include('clean-up')
  })
})
