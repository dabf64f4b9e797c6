import { rejects } from 'node:assert/strict'
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { createHmac, createPrivateKey, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { connect, type Socket } from 'node:net'
import { join } from 'node:path'
import { after, describe, it } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { expect } from 'chai'
import { AbsolutePath, FsPath } from '../../../src/index.js'
import { sftpFs, type SftpOptions } from '../../../src/sftp.js'
import { listen, startProxy } from '../../harness/loopback.js'
import { scratch, writeFiles } from '../../harness/scratch.js'
import { publicKeyOf, sftpServers, startSftpServer, throwawayKey } from '../../harness/sftp-server.js'

const root = writeFiles(scratch(), { a: 'hello' })
const home = (process.env.HOME = process.env.USERPROFILE = scratch())
const servers = await sftpServers()
const own = await startSftpServer()
after(() => Promise.all([own.close(), ...servers.map(([, server]) => server.close())]))

async function read(url: string, options: SftpOptions): Promise<string> {
  const fs = sftpFs(url, options)
  return new FsPath(fs, '/a').readText().finally(fs.close)
}

for (const [title, server] of servers) {
  describe(`the key of ${title}`, () => {
    const name = `[127.0.0.1]:${server.port}`
    const { privateKey } = server.options
    const knowing = (lines: string) => {
      writeFiles(home, { '.ssh/known_hosts': lines })
      return read(server.url(root), { privateKey })
    }

    it('is found in known_hosts: plain, without the port, by pattern and hashed', async () => {
      const salt = randomBytes(20)
      const hashed = `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`
      for (const hosts of [`other,${name}`, '127.0.0.1', '[127.0.?.*]:*', hashed])
        expect(await knowing(`# note\r\n\r\n${hosts} ${server.publicKey} a comment\r\n`)).to.equal('hello')
    })

    it('is refused if unknown, changed or revoked', async () => {
      for (const hosts of ['[127.0.0.1]:1', `*,!${name},!127.0.0.1`, `#${name}`, `@cert-authority ${name}`])
        await rejects(knowing(`${hosts} ${server.publicKey}`), {
          code: 'EHOSTKEY',
          message: /SHA256:.* is not in/,
        })
      await rejects(knowing(`${name} ${publicKeyOf(throwawayKey('P-384'))}`), /The key has changed/)
      const other = publicKeyOf(throwawayKey('P-384'))
      await rejects(knowing(`${name} ${other}\n127.0.0.1 ${server.publicKey}`), /The key has changed/)
      await rejects(knowing(`127.0.0.1 ${other}`), /is not in/)
      await rejects(
        knowing(`127.0.0.1 ${server.publicKey}\n@revoked ${name} ${server.publicKey}`),
        /is revoked/,
      )
      await rejects(knowing(`${name} ${server.publicKey}\n@revoked * ${server.publicKey}`), /is revoked/)
    })

    it('must be hostKey, unless that is "any"', async () => {
      const hostKey = `SHA256:${'A'.repeat(43)}`
      await rejects(read(server.url(root), { privateKey, hostKey }), {
        code: 'EHOSTKEY',
        message: /but hostKey is/,
      })
      expect(await read(server.url(root), { privateKey, hostKey: 'any' })).to.equal('hello')
    })
  })

  describe(`a connection to ${title}`, () => {
    for (const [fault, code] of [
      ['dropping', 'ECONNRESET'],
      ['silent', 'ETIMEDOUT'],
    ] as const) {
      it(`that is ${fault} fails all that waits with ${code}, and the next use connects afresh`, async (t) => {
        const proxy = await startProxy(server.port)
        t.after(proxy.close)
        const file = new FsPath(
          sftpFs(server.url(root, proxy.port), { ...server.options, timeout: 2000 }),
          '/a',
        )
        await file.exists()
        proxy.faults[fault] = true
        const message = new RegExp(`^${code}: sftp://.*@127.0.0.1:${proxy.port}`)
        await Promise.all(Array.from({ length: 300 }, () => rejects(file.exists(), { code, message })))
        proxy.faults[fault] = false
        expect(await file.readText()).to.equal('hello')
      })
    }

    it('that dropped while idle is made again, and the change is made once', async (t) => {
      const [proxy, directory] = [await startProxy(server.port), scratch()]
      t.after(proxy.close)
      const fs = sftpFs(server.url(directory, proxy.port), server.options)
      const log = AbsolutePath.parse('/log', 'posix')
      for (const text of 'abc') {
        await fs.appendFile(log, Buffer.from(text))
        proxy.drop()
      }
      expect(readFileSync(join(directory, 'log'), 'utf8')).to.equal('abc')
    })

    it('can be used again after close', async () => {
      const fs = sftpFs(server.url(root), server.options)
      for (const _ of [1, 2]) {
        await fs.close?.()
        expect(await new FsPath(fs, '/a').readText()).to.equal('hello')
      }
    })
  })
}

describe('connecting', () => {
  it('is done again when a connection has gone silent during a long pause', async (t) => {
    const upstreams: Socket[] = []
    const firewall = await listen((client) => {
      const upstream = connect({ host: '127.0.0.1', port: own.port }).on('error', () => undefined)
      upstreams.push(upstream)
      client.pipe(upstream).pipe(client)
    })
    t.after(firewall.close)
    const file = new FsPath(sftpFs(own.url(root, firewall.port), { ...own.options, timeout: 1000 }), '/a')
    await file.exists()
    upstreams[0].unpipe()
    await sleep(1100)
    expect(await file.readText()).to.equal('hello')
    expect(upstreams).to.have.length(2)
  })

  it('is not done again once an operation may have changed something', async (t) => {
    const [directory, quirks] = [scratch(), { symlink: () => proxy.drop() }]
    const server = await startSftpServer(quirks)
    const proxy = await startProxy(server.port)
    t.after(() => Promise.all([proxy.close(), server.close()]))
    const fs = sftpFs(server.url(directory, proxy.port), server.options)
    const link = AbsolutePath.parse('/link', 'posix')
    await fs.lstat(link)
    const logins = server.logins.length
    await rejects(fs.symlink('a', link), { code: 'ECONNRESET' })
    expect(server.logins).to.have.length(logins)
  })

  it('fails when refused, never greeted or hung up on', async (t) => {
    const [closed, mute, rude] = [
      await listen(() => {}),
      await listen(() => {}),
      await listen((s) => s.end()),
    ]
    t.after(() => Promise.all([mute.close(), rude.close()]))
    await closed.close()
    await rejects(read(own.url(root, closed.port), own.options), {
      code: 'ECONNREFUSED',
      message: /127\.0\.0\.1/,
    })
    await rejects(
      read(own.url(root, mute.port), { ...own.options, timeout: 50 }),
      /ETIMEDOUT.*silent for 50 ms/,
    )
    await rejects(read(own.url(root, rude.port), own.options), { code: 'ECONNRESET' })
  })
})

describe('logging in', () => {
  const { hostKey } = own.options
  const { password } = own

  it('takes a password as an option, in the address or at a prompt', async () => {
    const inAddress = own.url(root).replace('@', `:${password}@`)
    expect(await read(own.url(root), { hostKey, password })).to.equal('hello')
    expect(await read(inAddress, { hostKey })).to.equal('hello')
    expect(await read(own.url(root).replace('tester', 'prompted'), { hostKey, password })).to.equal('hello')
    expect(inspect(sftpFs(inAddress, own.options), { depth: 9 })).not.to.include(password)
  })

  it('takes an encrypted key with its passphrase', async (t) => {
    const server = await startSftpServer({}, { passphrase: 'open sesame' })
    t.after(server.close)
    expect(await read(server.url(root), { ...server.options, passphrase: 'open sesame' })).to.equal('hello')
    await rejects(read(server.url(root), server.options), /needs the right passphrase/)
  })

  const lacksAgent = process.platform === 'win32' || spawnSync('which', ['ssh-agent']).status !== 0
  it('takes a key from an agent', { skip: lacksAgent }, async (t) => {
    const agent = join(scratch(), 'agent')
    const child = spawn('ssh-agent', ['-D', '-a', agent])
    t.after(() => child.kill())
    await once(child.stdout, 'data')
    const env = { ...process.env, SSH_AUTH_SOCK: agent }
    execFileSync('ssh-add', ['-q', '-'], { env, input: own.options.privateKey })
    expect(await read(own.url(root), { hostKey, agent })).to.equal('hello')
  })

  it('sends nothing to a server that it does not trust', async () => {
    const before = own.logins.length
    await rejects(read(own.url(root), { password, hostKey: `SHA256:${'A'.repeat(43)}` }), {
      code: 'EHOSTKEY',
    })
    expect(own.logins).to.have.length(before)
  })

  it('says why it failed, without the secret', async () => {
    const pkcs8 = (passphrase?: string) =>
      createPrivateKey(throwawayKey()).export({
        type: 'pkcs8',
        format: 'pem',
        cipher: passphrase && 'aes-128-cbc',
        passphrase,
      })
    const cases: [SftpOptions, RegExp][] = [
      [{ password: 'S3CRET' }, /EAUTH.*by password/],
      [{ privateKey: 'S3CRET' }, /privateKey cannot be read/],
      [{ privateKey: pkcs8() }, /in the PKCS #8 format.*ssh-keygen -p/],
      [{ privateKey: pkcs8('S3CRET'), passphrase: 'S3CRET' }, /in the PKCS #8 format/],
      [{ privateKey: 'PuTTY-User-Key-File-3: ssh-ed25519\nS3CRET' }, /in the PuTTY format.*puttygen/],
      [{ privateKey: own.publicKey }, /It is a public key/],
      [{ privateKey: throwawayKey() }, /EAUTH.*by privateKey/],
      [{ agent: join(scratch(), 'no-agent') }, /EAUTH.*the agent: /],
      [{}, /none of the options/],
    ]
    for (const [options, said] of cases) {
      const error: unknown = await read(own.url(root), { hostKey, ...options }).catch(
        (thrown: unknown) => thrown,
      )
      expect(inspect(error))
        .to.match(said)
        .and.not.match(/S3CRET|BEGIN/)
    }
  })
})

describe('the address and options', () => {
  it('give a name that says which storage it is', () => {
    expect(sftpFs('sftp://me:pw@Example.test/a%20b/').name).to.equal('sftp://me@example.test:22/a b')
    expect(sftpFs(new URL('sftp://me@[::1]:2222')).name).to.equal('sftp://me@[::1]:2222/')
  })

  it('take an @ in the directory where it cannot end a password', () => {
    for (const address of ['me@[::1]/@a', 'me@[::1]:22/@a', 'me@host:22/@a', 'host/@a', 'me:pw@host/%40a'])
      expect(sftpFs(`sftp://${address}`).name).to.match(/:22\/@a$/)
  })

  it('take ~ for the directory in which the user starts', async () => {
    writeFiles(own.home, { 'in/a': 'at home' })
    expect(await read(own.url('/~/in'), own.options)).to.equal('at home')
  })

  it('are refused if wrong, without being repeated', () => {
    const addresses = [
      'me:S3CRET@host',
      'ftp://me:S3CRET@host',
      'sftp://me:1/S3CRET@host',
      'sftp://me:1#S3CRET@h',
      'sftp://me:Ab@9xQ/S3CRET@127.0.0.1/srv',
      'sftp://me:Ab@9xQ:1/S3CRET@127.0.0.1/srv',
      'sftp://me:/S3CRET@127.0.0.1/srv',
      'sftp://me@example.test:/S3CRET@127.0.0.1/srv',
    ]
    for (const address of [...addresses, 'sftp:///dir', 'sftp://host/100%'])
      expect(() => sftpFs(address), address).to.throw(/^sftpFs needs an address(?!.*S3CRET)/)
    const wrong = (options: object) => () => sftpFs('sftp://me@host', options)
    expect(wrong({ hostkey: 'any' })).to.throw('Did you mean "hostKey"?')
    expect(wrong({ hostKey: '' })).to.throw('hostKey of sftpFs must be a fingerprint')
    expect(wrong({ timeout: Infinity })).to.throw('timeout of sftpFs must be a number')
    expect(wrong({ password: 1234 })).to.throw('password of sftpFs must be a string')
  })
})
