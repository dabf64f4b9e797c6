import { afterEach, before, beforeEach, describe, it } from 'node:test'
import { inspect } from 'node:util'
import { expect } from 'chai'
import { gcsFs, type GcsOptions } from '../../src/gcs.js'
import { githubFs } from '../../src/github.js'
import { FsPath } from '../../src/index.js'
import { failureOf, type ApiServer, type Fault } from '../harness/api-server.js'
import { DUMMY, GcsServer } from '../harness/gcs-server.js'
import { GithubServer, Repository } from '../harness/github-server.js'
import { Host } from '../harness/host.js'
import { writeFiles } from '../harness/scratch.js'

const TOKEN = 's3cr3t-t0ken'
const FILES = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`f${n}`, `the content of file ${n}`]))
const repository = new Repository()
before(() => {
  writeFiles(repository.dir, FILES)
  repository.git('tag', 'v1', repository.commit())
})

/** Given this, Google's client looks for no credentials of its own. */
const signingWith = (getRequestHeaders: () => Promise<object>) =>
  ({ ...DUMMY, useAuthWithCustomEndpoint: true, authClient: { getRequestHeaders } }) as unknown as GcsOptions

const BACKENDS = {
  gcsFs: {
    serve: () =>
      Object.entries(FILES).reduce((server, [name, text]) => server.put(name, text), new GcsServer()),
    open: (url: string, timeout?: number) =>
      gcsFs('gs://bucket', {
        apiEndpoint: url,
        timeout,
        ...signingWith(async () => ({ Authorization: `Bearer ${TOKEN}` })),
      }),
    // Loaded ahead, because on a busy machine that alone can take the step's last second.
    source: (url: string) =>
      `gcsFs('gs://bucket', { storage: new (await import('@google-cloud/storage')).Storage(${JSON.stringify({ ...DUMMY, apiEndpoint: url })}) })`,
    entry: 'gcs',
  },
  githubFs: {
    serve: () => new GithubServer(repository),
    open: (url: string, timeout?: number) =>
      githubFs('https://github.com/owner/repo', { ref: 'v1', apiUrl: url, token: TOKEN, timeout }),
    source: (url: string) => `githubFs('https://github.com/owner/repo', { ref: 'v1', apiUrl: '${url}' })`,
    entry: 'github',
  },
}

for (const [title, { serve, open, source, entry }] of Object.entries(BACKENDS)) {
  describe(`${title} when the server misbehaves`, () => {
    let server: ApiServer & { token: string | undefined }
    const rootOf = (timeout?: number) => new FsPath(open(server.url, timeout), '/')
    const readAll = (root: FsPath) => Object.keys(FILES).map((name) => root.join(name).hash('md5'))
    beforeEach(async () => (server = await Object.assign(serve(), { token: TOKEN }).start()))
    afterEach(() => server.close())

    const echo = { message: `no ${TOKEN}`, error: { message: `no ${TOKEN}` } }
    const faults: [Fault, string][] = [
      ['silent', 'was silent for 900 ms'],
      ['stall', 'was silent for 900 ms'],
      ['drop', 'dropped the connection'],
      ['cut', 'dropped the connection'],
      [{ status: 503, body: echo }, 'answered with an error (503: no ***)'],
      [{ status: 200, body: Buffer.from('<html>') }, 'gave an answer that is not of this API'],
      [{ status: 200, body: {} }, 'gave an answer that is not of this API'],
    ]
    for (const [fault, said] of faults) {
      it(`fails on ${inspect(fault, { breakLength: Infinity, depth: 0 })}, and recovers`, async () => {
        const root = rootOf(said.includes('silent') ? 900 : undefined)
        server.fault = () => fault
        const error = await failureOf(root.join('nothing').exists())
        expect(error.message)
          .to.match(/^Cannot use /)
          .and.include(`${server.host} ${said}`)
        expect(inspect([error, root, root.fs], { depth: null, showHidden: true })).not.to.include(TOKEN)
        server.fault = () => undefined
        expect(await root.join('nothing').exists()).to.equal(false)
      })
    }

    it('fails on a refused connection, and connects afresh', async () => {
      const file = rootOf().join('f1')
      await server.close()
      expect((await failureOf(file.exists())).message).to.include(`${server.host} refused the connection`)
      await server.start(Number(new URL(server.url).port))
      expect(await file.exists()).to.equal(true)
    })

    it('retries after a passing fault', async () => {
      for (const fault of [{ status: 503 }, 'drop', 'cut'] as const) {
        server.failNext(2, fault)
        expect(await rootOf().join('f1').readText()).to.equal(FILES.f1)
      }
    })

    it('waits for an answer that is slow but keeps coming', async () => {
      server.fault = ({ url }) => /blobs|alt=media/.test(url.href) && 'trickle'
      expect(await rootOf(700).join('f1').readText()).to.equal(FILES.f1)
    })

    it('bounds the requests in flight, and fails those that wait along with them', async () => {
      const root = rootOf()
      server.latency = () => 50
      await Promise.all(readAll(root))
      expect(server.mostAtOnce).to.be.within(2, root.fs.concurrency!)
      const impatient = rootOf(900)
      await impatient.list()
      server.calls.length = 0
      server.fault = () => 'silent'
      await Promise.all(readAll(impatient).map(failureOf))
      expect(server.calls).to.have.length(root.fs.concurrency!)
    })

    it('fails a negative step before Cucumber does, goes on, and exits', async () => {
      server.token = undefined
      server.failNext(1, 'stall')
      const host = Host.with(
        `{ filesystems: { far: ${source(server.url)} } }`,
        `import { ${title} } from 'cucumber-fs/${entry}'`,
      )
      const { code, scenarios, output } = await host.play(`
        Scenario: stalled
          Then there should be only these files in "far" fs:
            """
            []
            """
        Scenario: afresh
          Then there should be a file "f1" in "far" fs`)
      expect([code, ...scenarios.map(({ status }) => status)], output).to.deep.equal([1, 'FAILED', 'PASSED'])
      expect(scenarios[0].message).to.include('"far" fs').and.include(`${server.host} was silent for 4000 ms`)
    })
  })
}

describe('gcsFs without usable credentials', () => {
  it('says so, quotes none of them, and asks nothing', async () => {
    const server = await new GcsServer().start()
    const said = async (headers: () => Promise<object>) => {
      const fs = gcsFs('gs://bucket', { apiEndpoint: server.url, timeout: 200, ...signingWith(headers) })
      return inspect(await failureOf(new FsPath(fs, '/a').exists()), { depth: null })
    }
    try {
      expect(await said(() => new Promise(() => {}))).to.include('no credentials came in 200 ms')
      expect(await said(async () => JSON.parse(TOKEN)))
        .to.include('not valid JSON')
        .and.not.include(TOKEN)
      const refused = Object.assign(new Error('invalid_grant'), { config: { body: TOKEN } })
      expect(await said(() => Promise.reject(refused)))
        .to.include('(invalid_grant)')
        .and.not.include(TOKEN)
      expect(server.calls).to.deep.equal([])
    } finally {
      await server.close()
    }
  })
})
