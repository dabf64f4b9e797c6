import { afterEach, beforeEach, describe, it } from 'node:test'
import { gunzipSync, gzipSync } from 'node:zlib'
import { Storage } from '@google-cloud/storage'
import { expect } from 'chai'
import { gcsFs, type GcsOptions } from '../../src/gcs.js'
import { FsPath } from '../../src/index.js'
import { failureOf } from '../harness/api-server.js'
import { describeConformance, populated } from '../harness/conformance.js'
import { DUMMY, GcsServer, refusal } from '../harness/gcs-server.js'

describe('gcsFs', () => {
  let server: GcsServer
  const open = (address = 'gs://bucket', options: GcsOptions = {}) =>
    new FsPath(gcsFs(address, { ...DUMMY, apiEndpoint: server.url, ...options }), '/')
  const listed = async ({ fs, path }: FsPath) =>
    (await fs.list(path)).map(({ name, kind }) => `${name} ${kind}`)
  beforeEach(async () => (server = await new GcsServer().start()))
  afterEach(() => server.close())

  const lacks = ['symlinks', 'hardLinks', 'modes', 'times', 'owners'] as const
  describeConformance('a bucket', { lacks, open: populated(() => open()) })
  describeConformance('a prefix, with short and empty pages', {
    lacks,
    open: populated(() => {
      Object.assign(server, { pageSize: 1, hasEmptyPages: true }).put('site', '').put('site/a-b', '')
      return open('gs://bucket/site/a/')
    }),
  })

  it('agrees with the official client about what is in the bucket', async () => {
    const storage = new Storage({ ...DUMMY, apiEndpoint: server.url })
    const root = new FsPath(gcsFs('gs://bucket/p', { storage }), '/')
    await storage.bucket('bucket').file('p/theirs é.txt').save('theirs', { resumable: false, gzip: true })
    await root.join('dir/ours.html').writeText('ours')
    expect(await root.join('theirs é.txt').readText()).to.equal('theirs')
    const [files] = await storage.bucket('bucket').getFiles()
    expect(files.map(({ name }) => name)).to.deep.equal(['p/dir/ours.html', 'p/theirs é.txt'])
    expect([String(await files[0].download()), files[0].metadata.contentType]).to.deep.equal([
      'ours',
      'text/html',
    ])
  })

  it('lists over several pages', async () => {
    for (let n = 0; n < 2100; n++) server.put(n % 2 ? `${n}` : `${n}/x`, '')
    expect(new Set(await listed(open())).size).to.equal(2100)
    expect(server.calls).to.have.length(3)
  })

  it('keeps a marker of its own only while a directory is empty', async () => {
    const root = open()
    server.put('implied/deep/a', '').put('marked/', '').put('marked/a', '')
    for (const name of ['implied/deep/a', 'marked/a']) await root.join(name).remove()
    expect(server.names()).to.deep.equal(['implied/deep/', 'marked/'])
    const later = open()
    for (const name of ['implied/deep/b', 'marked/b', 'new/deep/b']) await later.join(name).writeText('')
    expect(server.names()).to.deep.equal(['implied/deep/b', 'marked/', 'marked/b', 'new/deep/b'])
  })

  it('shows both an object and a prefix of one name, and does not guess between them', async () => {
    server.put('d/x', 'object').put('d/x/inner', 'inner')
    const directory = open().join('d')
    expect(await listed(directory)).to.deep.equal(['x file', 'x\n(prefix) directory'])
    expect(await directory.join('x').readText()).to.equal('object')
    expect(await directory.join('x/inner').readText()).to.equal('inner')
    expect((await failureOf(directory.join('x').exists())).message).to.include('both an object and a prefix')
    await directory.remove()
    expect(server.names()).to.deep.equal([])
  })

  it('loses nothing when a shared name stops a move', async () => {
    for (const name of ['d/a', 'd/x', 'd/x/inner']) server.put(name, name)
    expect((await failureOf(open().join('d').moveTo('/e'))).message).to.include('both an object and a prefix')
    expect(Object.values(server.snapshot()).map(({ bytes }) => bytes)).to.include.members([
      'd/a',
      'd/x',
      'd/x/inner',
    ])
  })

  it('lists, reads and removes objects whose names are no path, and stays in its prefix', async () => {
    const odd = ['p/d//a', 'p/d/./b', 'p/d/../c', 'p/d/..', 'p/d/{{projectId}}']
    for (const name of [...odd, 'p/c', 'c']) server.put(name, name)
    const directory = open('gs://bucket/p').join('d')
    const texts: string[] = []
    for await (const file of directory.walk({ kinds: ['file'] })) texts.push(await file.readText())
    expect(texts).to.have.members(odd)
    await directory.remove()
    expect(server.names()).to.deep.equal(['c', 'p/c'])
  })

  it('refuses a name that a bucket cannot hold', async () => {
    for (const name of ['a\nb', 'é'.repeat(513)]) {
      expect(await open().join(name).exists()).to.equal(false)
      expect(await failureOf(open().join(name).writeText(''))).to.include({ code: 'EINVAL' })
    }
  })

  it('takes a gzip-encoded object for its content, and keeps it encoded', async () => {
    const text = 'line\n'.repeat(50_000)
    server.put('a.txt', gzipSync(text), { contentEncoding: 'gzip' }).put('b.gz', gzipSync(text))
    const file = open().join('a.txt')
    expect((await file.stat()).size).to.equal(text.length)
    const buffer = Buffer.alloc(6)
    for (const position of [4, 100_004]) {
      await file.fs.readInto(file.path, buffer, position)
      expect(String(buffer)).to.equal('\nline\n')
    }
    expect(gzipSync(text).equals(await open().join('b.gz').readBytes())).to.equal(true)
    await file.appendText('end')
    const { bytes, contentEncoding } = server.snapshot()['a.txt']
    expect(contentEncoding).to.equal('gzip')
    expect(String(gunzipSync(Buffer.from(String(bytes), 'latin1')))).to.equal(`${text}end`)
  })

  it('refuses bytes that do not match their checksum, whole or in ranges', async () => {
    const large = Buffer.alloc(3_000_000, 'x')
    server.put('small', 'text').put('large', large).put('composed', large).dropMd5('composed')
    server.put('encoded', gzipSync(large), { contentEncoding: 'gzip' })
    for (const name of server.names()) {
      const reads = [() => open().join(name).readBytes(), () => open().join(name).hash('md5')]
      for (const read of reads) await read()
      server.damage(name)
      for (const read of reads)
        expect((await failureOf(read())).message).to.include(`do not match the object's checksum (${name})`)
    }
  })

  it('decodes a reply that was compressed on the way', async () => {
    server.compresses = true
    server.put('a.txt', 'text').put('b.gz', gzipSync('text'))
    expect(await open().join('a.txt').readText()).to.equal('text')
    expect(await open().join('a.txt').hash('md5')).to.equal('1cb251ec0d568de6a929b520c4aed8d1')
    expect(String(gunzipSync(await open().join('b.gz').readBytes()))).to.equal('text')
    server.failNext(1, refusal(403, 'why'), ({ url }) => url.searchParams.has('alt'))
    expect((await failureOf(open().join('a.txt').readText())).message).to.include('(403: why)')
  })

  for (const [isLikeFirebase, suffix] of [
    [true, ''],
    [true, '/'],
    [false, ''],
    [false, '/storage/v1'],
  ] as const) {
    it(`moves at STORAGE_EMULATOR_HOST=host${suffix}, ${isLikeFirebase ? 'as' : 'unlike'} Firebase`, async (t) => {
      Object.assign(server, { isLikeFirebase })
      process.env.STORAGE_EMULATOR_HOST = server.url + suffix
      t.after(() => delete process.env.STORAGE_EMULATOR_HOST)
      const file = new FsPath(gcsFs('gs://bucket', DUMMY), '/a')
      await file.writeText('text')
      await file.moveTo('/b')
      expect(server.names()).to.deep.equal(['b'])
      expect(await file.parent.join('b').readText()).to.equal('text')
    })
  }

  it('bills every request to userProject', async () => {
    const file = open('gs://bucket', { userProject: 'payer' }).join('a')
    await file.writeText('text')
    await file.readText()
    await file.moveTo('/b')
    expect([...new Set(server.calls.map(({ url }) => url.searchParams.get('userProject')))]).to.eql(['payer'])
  })

  it('remembers nothing from one change to the next, and keeps the directories of a write that fails', async () => {
    const file = open().join('a/b/c')
    server.failNext(1, refusal(403, 'why'), ({ method }) => method === 'POST')
    await failureOf(file.writeText(''))
    expect(server.names()).to.deep.equal(['a/b/'])
    server.put('a/b/c/theirs', '')
    expect(await failureOf(file.writeText(''))).to.include({ code: 'EISDIR' })
  })

  it('keeps the attributes of an object that is rewritten or moved', async () => {
    const attributes = { contentType: 'text/x-mine', cacheControl: 'no-store', metadata: { by: 'job' } }
    server.put('a', 'old', attributes)
    await open().join('a').writeText('x'.repeat(70_000))
    await open().join('a').moveTo('/b')
    expect(server.names()).to.deep.equal(['b'])
    expect(server.snapshot().b).to.deep.include({ ...attributes, bytes: 'x'.repeat(70_000) })
  })

  it('does a write once when its answer is lost', async () => {
    const { fs, path } = open().join('log')
    const loseOne = () => server.failNext(1, 'lose', ({ method }) => method !== 'GET')
    loseOne()
    await fs.writeFile(path, Buffer.from('a'), { exclusive: true })
    loseOne()
    await fs.appendFile(path, Buffer.from('b'))
    expect(server.snapshot().log.bytes).to.equal('ab')
    loseOne()
    await fs.unlink(path)
    expect(server.names()).to.deep.equal([])
  })

  it('neither appends to nor removes what someone else has just written', async () => {
    const file = open().join('log')
    server.put('log', 'old').fault = ({ method }) => {
      if (method !== 'GET') server.put('log', 'theirs')
      return undefined
    }
    for (const change of [() => file.appendText('x'), () => file.remove()])
      expect((await failureOf(change())).message).to.include('someone else changed')
    expect(server.snapshot().log.bytes).to.equal('theirs')
  })

  it('never takes a missing bucket for a missing file', async () => {
    const root = open('gs://other')
    const file = root.join('a')
    for (const ask of [() => root.exists(), () => file.exists(), () => file.hash('md5'), () => file.list()])
      expect((await failureOf(ask())).message).to.include(`${server.host} has no bucket "other"`)
  })

  it('names bad credentials, a denial and a rate limit, and retries as the client is set to', async () => {
    const root = open('gs://bucket', { retryOptions: { autoRetry: false } })
    for (const [status, said] of [
      [401, 'rejected the credentials'],
      [403, 'denied access'],
      [429, 'rate limit'],
    ] as const) {
      server.failNext(1, refusal(status, 'why'))
      expect((await failureOf(root.list())).message)
        .to.include(said)
        .and.include(`(${status}: why)`)
    }
    server.failNext(2, refusal(429, 'why'))
    expect(await open().list()).to.deep.equal([])
  })

  it('refuses bad settings', () => {
    for (const address of ['bucket', 'gs://', 'gs://Bucket', 'gs://bucket/a/../b', 'gs://bucket//a'])
      expect(() => open(address), address).to.throw('"gs://bucket/prefix"')
    const storage = new Storage({ ...DUMMY, apiEndpoint: server.url })
    expect(() => open('gs://bucket', { storage })).to.throw('and apiEndpoint would have no effect')
    expect(() => open('gs://bucket', { storage: {} as Storage })).to.throw('must be a Storage')
    expect(() => open('gs://bucket', { userProject: '' })).to.throw('option userProject')
    expect(() => open('gs://bucket', { timeout: Number.NaN })).to.throw('option timeout')
  })
})
