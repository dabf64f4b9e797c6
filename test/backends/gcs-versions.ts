import { before, it } from 'node:test'
import { expect } from 'chai'
import { DUMMY, GcsServer } from '../harness/gcs-server.js'
import { assertPassed, type Host } from '../harness/host.js'
import { installedHost, pack, shell } from '../harness/installed.js'

const INTERCEPTORS = {
  8: `{ request: (request) => ({ ...request, headers: { ...request.headers, 'x-team': 'ours' } }) }`,
  9: `{ resolved: async (request) => (request.headers.set('x-team', 'ours'), request) }`,
}

// Every other test runs on version 7. These two need a newer Node, and share a project to save time.
let host: Host
before(() => (host = installedHost(pack().tarball, '@cucumber/cucumber@12', 'node@24')))

for (const [version, interceptor] of Object.entries(INTERCEPTORS)) {
  it(`installs beside @google-cloud/storage ${version}, and uses its credentials and interceptors`, async (t) => {
    shell(`npm install --save-dev --prefer-offline --no-audit @google-cloud/storage@${version}`, host.dir)
    const server = await new GcsServer().start()
    t.after(() => server.close())
    server.put('composed', 'theirs').dropMd5('composed')
    server.token = 'token'
    const original = server.snapshot()
    host.write({
      'features/support/files.mjs': `
        import { When } from '@cucumber/cucumber'
        import { Storage } from '@google-cloud/storage'
        import { FsManager } from 'cucumber-fs'
        import { gcsFs } from 'cucumber-fs/gcs'
        const options = {
          ...${JSON.stringify({ ...DUMMY, apiEndpoint: server.url, useAuthWithCustomEndpoint: true })},
          authClient: { getRequestHeaders: async () => new Headers({ authorization: 'Bearer token' }) },
        }
        const storage = new Storage(options)
        storage.interceptors.push(${interceptor})
        const files = new FsManager({
          defaultFs: gcsFs('gs://bucket', options),
          filesystems: { given: gcsFs('gs://bucket', { storage }) },
        }).register()
        When('the test moves it', () => files.path('composed').moveTo(files.path('a/moved')))`,
    })
    assertPassed(
      await host.play(
        `When the test moves it
        Then there should be a file "a/moved" in "given" fs with content:
          """
          theirs
          """`,
        { node: host.path('node_modules/node/bin/node') },
      ),
    )
    expect(server.calls.map(({ headers }) => headers['x-team'])).to.include('ours')
    expect(server.snapshot()).to.deep.equal(original)
  })
}
