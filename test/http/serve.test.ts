import { rejects } from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { request, type IncomingMessage, type RequestOptions } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { after, describe, it } from 'node:test'
import { expect } from 'chai'
import { serve } from '../../src/http/serve.js'
import { basePath, FsPath, osFs, type FileSystem } from '../../src/index.js'
import { sftpFs } from '../../src/sftp.js'
import { assertPassed, Host } from '../harness/host.js'
import { scratch, writeFiles } from '../harness/scratch.js'
import { startSftpServer } from '../harness/sftp-server.js'

const big = randomBytes(2_500_000)
const base = writeFiles(scratch(), {
  'private.txt': 'private',
  'site-2/index.html': 'private',
  'site/index.html': 'home',
  'site/digits.txt': '0123456789',
  'site/empty': '',
  'site/html': '',
  'site/x.constructor': '',
  'site/LOGO.PNG': '',
  'site/a b#é/index.html': 'odd',
  'site/bare/file': '',
  'site/big.bin': big,
})
const site = join(base, 'site')
symlinkSync('digits.txt', join(site, 'inside.css'))
symlinkSync('../private.txt', join(site, 'out'))
symlinkSync(join(base, 'site-2'), join(site, 'out-dir'))
symlinkSync('../../private.txt', join(site, 'bare/index.html'))

const served = await serve(new FsPath(osFs(), site))
after(served.close)

/** Sends the path as it is, where `fetch` would normalise it. */
async function ask(path: string, options: RequestOptions = {}, { url } = served) {
  const [response] = (await once(request(url, { ...options, path }).end(), 'response')) as [IncomingMessage]
  const bytes = await buffer(response)
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
}

const serveWith = (changes: Partial<FileSystem>) => serve(new FsPath({ ...osFs(), ...changes }, site))

describe('a served directory', () => {
  it('gives content types by the name that was asked for', async () => {
    const types = {
      '/?q=1': 'text/html; charset=utf-8',
      '/inside.css': 'text/css; charset=utf-8',
      '/LOGO.PNG': 'image/png',
      '/html': 'application/octet-stream',
      '/x.constructor': 'application/octet-stream',
    }
    for (const [path, type] of Object.entries(types))
      expect((await ask(path)).headers['content-type'], path).to.equal(type)
  })

  it("answers 404 for a link that leads out of the filesystem's own root", async (t) => {
    const server = await startSftpServer()
    t.after(server.close)
    for (const fs of [sftpFs(server.url(site), server.options), basePath(osFs(), site)]) {
      const confined = await serve(new FsPath(fs, '/'))
      t.after(confined.close)
      for (const path of ['/out', '/out-dir/', '/out-dir/index.html', '/bare/'])
        expect(await ask(path, {}, confined), path).to.include({ status: 404, text: 'Not Found\n' })
    }
  })

  it('answers HEAD without a body, and refuses other methods', async () => {
    const { status, headers, text } = await ask('/digits.txt', { method: 'HEAD' })
    expect([status, headers['content-length'], text]).to.deep.equal([200, '10', ''])
    expect((await ask('/digits.txt', { method: 'DELETE' })).status).to.equal(405)
  })

  it('serves ranges', async () => {
    const whole = [200, undefined, '0123456789']
    const beyond = [416, 'bytes */10', 'Range Not Satisfiable\n']
    const answers = {
      '0-0': [206, 'bytes 0-0/10', '0'],
      '7-': [206, 'bytes 7-9/10', '789'],
      '8-99': [206, 'bytes 8-9/10', '89'],
      '-2': [206, 'bytes 8-9/10', '89'],
      '-99': [206, 'bytes 0-9/10', '0123456789'],
      '10-': beyond,
      '-0': beyond,
      '5-2': whole,
      '0-1,4-5': whole,
      '-': whole,
    }
    for (const [range, answer] of Object.entries(answers)) {
      const { status, headers, text } = await ask('/digits.txt', { headers: { range: `bytes=${range}` } })
      expect([status, headers['content-range'], text], range).to.deep.equal(answer)
    }
    expect((await ask('/empty', { headers: { range: 'bytes=-1' } })).status).to.equal(200)
    expect((await ask('/digits.txt', { headers: { range: 'bytes=1-', 'if-range': '"a"' } })).status).to.equal(
      200,
    )
  })

  it('adds the slash to a directory, staying on this host', async () => {
    for (const path of ['/a%20b%23%C3%A9?q=1', '//a%20b%23%C3%A9?q=1']) {
      const { status, headers } = await ask(path)
      expect([status, headers.location]).to.deep.equal([301, '/a%20b%23%C3%A9/?q=1'])
    }
    expect((await ask('/a%20b%23%C3%A9/')).text).to.equal('odd')
  })

  it('serves nothing from outside, and nothing that is not there', async () => {
    const ways = ['../', '%2e%2e/', '..%2f', '..\\', '..%5c', '%252e%252e/', 'bare/../../', `${base}/`]
    const others = ['/out', '/out-dir', '/out-dir/', '/bare/', '/digits.txt/', `/${'n'.repeat(300)}`]
    for (const path of [...ways.map((way) => `/${way}private.txt`), ...others])
      expect((await ask(path)).status, path).to.equal(404)
    for (const path of ['/%', '/%ff', '/a%00', '*']) expect((await ask(path)).status, path).to.equal(400)
  })

  it('does not wait on a pipe', { skip: process.platform === 'win32' }, async () => {
    execFileSync('mkfifo', [join(site, 'pipe')])
    expect((await ask('/pipe')).status).to.equal(404)
  })

  it('reads a large file in chunks', async (t) => {
    const lengths: number[] = []
    const counting = await serveWith({
      readInto: (path, into, position) => (lengths.push(into.length), osFs().readInto(path, into, position)),
    })
    t.after(counting.close)
    expect((await ask('/big.bin', {}, counting)).bytes.equals(big)).to.equal(true)
    const part = await ask('/big.bin', { headers: { range: 'bytes=5-2200000' } }, counting)
    expect(part.bytes.equals(big.subarray(5, 2_200_001))).to.equal(true)
    expect(Math.max(...lengths)).to.equal(1024 * 1024)
  })

  it('cuts the connection if a file ends early', async (t) => {
    const shrinking = await serveWith({
      readInto: async (path, into, position) => (position > 0 ? 0 : osFs().readInto(path, into, position)),
    })
    t.after(shrinking.close)
    await rejects(ask('/big.bin', {}, shrinking), { code: 'ECONNRESET' })
  })

  it('answers 500 if a file cannot be read', async (t) => {
    const failing = await serveWith({ readInto: () => Promise.reject(new Error('bad sector')) })
    t.after(failing.close)
    expect(await ask('/digits.txt', {}, failing)).to.include({ status: 500, text: 'bad sector\n' })
  })

  it('serves from SFTP, and answers 500 once that server is gone', async (t) => {
    const server = await startSftpServer()
    const remote = await serve(new FsPath(sftpFs(server.url(base), server.options), '/site'))
    t.after(remote.close)
    const answer = await ask('/big.bin', {}, remote).finally(server.close)
    expect(answer.bytes.equals(big)).to.equal(true)
    expect((await ask('/nothing', {}, remote)).status).to.equal(500)
  })

  it('ends with its scenario, though a client is still connected', async () => {
    const steps = `
      import { once } from 'node:events'
      import { connect } from 'node:net'
      let port
      When('a client stalls on {string}', async (url) => {
        port = new URL(url).port
        const socket = connect(port, '127.0.0.1').on('error', () => {})
        await once(socket, 'connect')
        socket.write('GET / HTTP/1.1\\r\\n')
      })
      Then('the port is closed', () => assert.rejects(once(connect(port, '127.0.0.1'), 'connect'), /ECONNREFUSED/))`
    const outcome = await Host.with('', steps).play(`
      Scenario: serving
        Given directory "." is served over HTTP
        When a client stalls on "$SERVER_URL"
      Scenario: afterwards
        Then the port is closed`)
    assertPassed(outcome)
  })
})
