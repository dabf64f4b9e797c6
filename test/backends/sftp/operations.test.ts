import { rejects } from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import * as disk from 'node:fs'
import { join } from 'node:path'
import { after, describe, it } from 'node:test'
import { expect } from 'chai'
import { AbsolutePath, FsPath } from '../../../src/index.js'
import { sftpFs } from '../../../src/sftp.js'
import { describeConformance, populated } from '../../harness/conformance.js'
import { isRoot, scratch, writeFiles } from '../../harness/scratch.js'
import { sftpServers, startSftpServer, type SftpServer } from '../../harness/sftp-server.js'

const at = (text: string) => AbsolutePath.parse(text, 'posix')
const X = Buffer.from('x')

function open(server: SftpServer, files: Record<string, string | Uint8Array> = {}) {
  const root = writeFiles(scratch(), files)
  return { root, fs: sftpFs(server.url(root), server.options) }
}

const servers = await sftpServers()
after(() => Promise.all(servers.map(([, server]) => server.close())))

for (const [title, server] of servers) {
  describeConformance(`sftpFs on ${title}`, {
    open: populated(() => new FsPath(open(server).fs, '/work')),
    lacks: title === "ssh2's server" ? ['hardLinks'] : [],
  })

  describe(`sftpFs on ${title}`, () => {
    it('moves a large file both ways', async () => {
      const { root, fs } = open(server)
      const bytes = randomBytes(5_000_001)
      await fs.writeFile(at('/big'), bytes.subarray(0, 3_000_000))
      await fs.appendFile(at('/big'), bytes.subarray(3_000_000))
      expect(disk.readFileSync(join(root, 'big')).equals(bytes)).to.equal(true)
      expect(bytes.equals(await fs.readFile(at('/big')))).to.equal(true)
    })

    it('lists a directory of many pages', async () => {
      const names = Array.from({ length: 1234 }, (_, index) => `f${index}`)
      const { fs } = open(server, Object.fromEntries(names.map((name) => [name, ''])))
      expect((await fs.list(at('/'))).map(({ name }) => name).toSorted()).to.deep.equal(names.toSorted())
    })

    it('follows an absolute link that stays inside the root', async () => {
      const { root, fs } = open(server, { 'releases/2/app.js': 'two' })
      disk.symlinkSync(join(root, 'releases/2'), join(root, 'current'))
      disk.symlinkSync(join(root, 'new'), join(root, 'dangling'))
      expect(await new FsPath(fs, '/current/app.js').readText()).to.equal('two')
      expect(String(await fs.realpath(at('/current')))).to.equal('/releases/2')
      expect(await fs.readLink(at('/current'))).to.equal(join(root, 'releases/2'))
      await rejects(fs.writeFile(at('/dangling'), X), { code: 'ENOTSUP' })
    })

    it('lets no link lead out of the root', async () => {
      const base = writeFiles(scratch(), { 'root/a': '', 'root-2/kept': 'kept' })
      disk.symlinkSync('../root-2', join(base, 'root/relative'))
      disk.symlinkSync(join(base, 'root-2'), join(base, 'root/absolute'))
      const fs = sftpFs(server.url(join(base, 'root')), server.options)
      for (const link of ['/relative', '/absolute']) {
        const outside = { code: 'EACCES', message: /a symlink leads outside/ }
        await rejects(fs.list(at(link)), outside)
        await rejects(fs.stat(at(`${link}/nothing/below`)), outside)
        await rejects(fs.readFile(at(`${link}/kept`)), outside)
        await rejects(fs.writeFile(at(`${link}/new`), X), outside)
        await rejects(fs.unlink(at(`${link}/kept`)), outside)
        await fs.unlink(at(link))
      }
      expect(disk.readdirSync(join(base, 'root-2'))).to.deep.equal(['kept'])
    })

    it('makes the first symlink of a connection the right way round, and nothing else', async () => {
      const base = writeFiles(scratch(), { 'root/a': '' })
      const fs = sftpFs(server.url(join(base, 'root')), server.options)
      await Promise.all([fs.symlink(join(base, 'outside'), at('/far')), fs.symlink('a', at('/near'))])
      expect(disk.readdirSync(base, { recursive: true })).to.have.members([
        'root',
        'root/a',
        'root/far',
        'root/near',
      ])
      expect(['far', 'near'].map((name) => disk.readlinkSync(join(base, 'root', name)))).to.deep.equal([
        join(base, 'outside'),
        'a',
      ])
    })

    it('reads, moves, replaces and removes a symlink, and leaves its target alone', async () => {
      const { root, fs } = open(server, { 'kept/a': 'a', 'd/file': 'new' })
      const targets = ['../kept', '../kept/a', '../kept/', './file', join(root, 'kept')]
      for (const [index, target] of targets.entries()) {
        disk.symlinkSync(target, join(root, `d/${index}`))
        expect(await fs.readLink(at(`/d/${index}`))).to.equal(target)
      }
      await fs.rename(at('/d/0'), at('/d/4'))
      await fs.rename(at('/d/file'), at('/d/1'))
      expect(disk.readdirSync(join(root, 'd'))).to.have.members(['1', '2', '3', '4'])
      expect(disk.readlinkSync(join(root, 'd/4'))).to.equal('../kept')
      expect(disk.readFileSync(join(root, 'd/1'), 'utf8')).to.equal('new')
      await new FsPath(fs, '/d/4').remove()
      await new FsPath(fs, '/d').remove()
      expect(disk.readdirSync(root, { recursive: true })).to.deep.equal(['kept', 'kept/a'])
      expect(disk.readFileSync(join(root, 'kept/a'), 'utf8')).to.equal('a')
    })

    it("gives a symlink's target as it is stored, or not at all", async () => {
      const { root, fs } = open(server, { 'd/a': '' })
      disk.symlinkSync('../d/a', join(root, 'd/link'))
      const target = await fs.readLink(at('/d/link')).catch(({ code }) => code as string)
      expect(target).to.equal(title.includes('ProFTPD') ? 'ENOTSUP' : '../d/a')
    })

    it('follows a root that is a link when it is moved', async () => {
      const base = writeFiles(scratch(), { '1/v': 'one', '2/v': 'two', 'current/v': 'plain' })
      const version = new FsPath(sftpFs(server.url(join(base, 'current')), server.options), '/v')
      const seen = [await version.readText()]
      for (const release of ['1', '2']) {
        disk.rmSync(join(base, 'current'), { recursive: true })
        disk.symlinkSync(release, join(base, 'current'))
        seen.push(await version.readText())
      }
      expect(seen).to.deep.equal(['plain', 'one', 'two'])
    })

    it('does not take a missing root for a missing file', async () => {
      const { root, fs } = open(server)
      expect(await fs.stat(at('/a'))).to.equal(undefined)
      disk.rmdirSync(root)
      await rejects(fs.stat(at('/a')), /is not a directory on the server/)
    })

    it(
      'lists names that are not UTF-8 once each, and says why it cannot use them',
      { skip: process.platform !== 'linux' },
      async () => {
        const { root, fs } = open(server, { 'real\uFFFD': 'real' })
        for (const name of ['caf\xE9.txt', 'caf\xE8.txt'])
          disk.writeFileSync(Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')]), '')
        const names = ['caf\uFFFD.txt', 'caf\uFFFD\uFFFD.txt']
        expect((await fs.list(at('/'))).map(({ name }) => name)).to.have.members([...names, 'real\uFFFD'])
        const notUtf8 = { code: 'ENOTSUP', message: /UTF-8/ }
        for (const name of names) {
          await rejects(fs.lstat(at(`/${name}`)), notUtf8)
          await rejects(fs.unlink(at(`/${name}`)), notUtf8)
        }
        disk.symlinkSync(Buffer.from('caf\xE9.txt', 'latin1'), join(root, 'link'))
        await rejects(fs.readLink(at('/link')), notUtf8)
        expect(await new FsPath(fs, '/real\uFFFD').readText()).to.equal('real')
        expect(await fs.lstat(at('/other\uFFFD'))).to.equal(undefined)
      },
    )

    it('refuses a pipe at once', async () => {
      const { root, fs } = open(server)
      execFileSync('mkfifo', [join(root, 'pipe')])
      await rejects(fs.readFile(at('/pipe')), { code: 'EINVAL' })
      await rejects(fs.writeFile(at('/pipe'), X), { code: 'EINVAL' })
      expect(await fs.list(at('/'))).to.deep.equal([{ name: 'pipe', kind: 'pipe' }])
    })

    it('tells the loser of a race that the entry exists', async () => {
      const { fs } = open(server)
      const create = () => [fs.mkdir(at('/d')), fs.writeFile(at('/f'), X, { exclusive: true })]
      const results = await Promise.allSettled([...create(), ...create()])
      const codes = results.flatMap((result) => (result.status === 'rejected' ? [result.reason.code] : []))
      expect(codes).to.deep.equal(['EEXIST', 'EEXIST'])
    })

    it("never sets a link's times on its target, or a time that the protocol cannot hold", async () => {
      const { root, fs } = open(server, { file: '' })
      disk.symlinkSync('file', join(root, 'link'))
      const setting = fs.setTimes(at('/link'), 5000, 5000)
      await (title === 'OpenSSH' ? setting : rejects(setting, { code: 'ENOTSUP' }))
      await rejects(fs.setTimes(at('/file'), -5000, -5000), { code: 'ENOTSUP' })
      expect(disk.statSync(join(root, 'file')).mtimeMs).to.be.above(5000)
    })

    it('does not take a closed directory for an empty one', { skip: isRoot }, async () => {
      const { root, fs } = open(server, { 'closed/a': '' })
      disk.chmodSync(join(root, 'closed'), 0)
      await rejects(fs.stat(at('/closed/a')), { code: 'EACCES' })
      await rejects(fs.list(at('/closed')), { code: 'EACCES' })
    })
  })
}

describe('sftpFs on an awkward server', () => {
  it('reads on after a short read', async (t) => {
    const server = await startSftpServer({ maxRead: 7001 })
    t.after(server.close)
    const bytes = randomBytes(100_000)
    expect(bytes.equals(await open(server, { bytes }).fs.readFile(at('/bytes')))).to.equal(true)
  })

  it('reads a file that is longer than its size says', { skip: process.platform !== 'linux' }, async () => {
    const [, server] = servers[0]
    const fs = sftpFs(server.url(`/proc/${process.pid}`), server.options)
    expect(await fs.readFile(at('/cmdline'))).to.deep.equal(disk.readFileSync('/proc/self/cmdline'))
  })

  it('reports a failure as one, and leaves no handle open', async (t) => {
    const quirks = { failing: ['WRITE', 'READ', 'READDIR'] }
    const server = await startSftpServer(quirks)
    t.after(server.close)
    const { fs } = open(server, { a: 'a' })
    const failure = { code: 'EIO', message: /127\.0\.0\.1.* answered "Failure"/ }
    await rejects(fs.writeFile(at('/b'), X), failure)
    await rejects(fs.readFile(at('/a')), failure)
    await rejects(fs.list(at('/')), failure)
    await fs.stat(at('/a'))
    expect(server.load.handles).to.equal(0)
    quirks.failing = ['CLOSE']
    await rejects(fs.writeFile(at('/b'), X), failure)
    quirks.failing = ['LSTAT']
    await rejects(fs.stat(at('/nothing')), failure)
  })

  it("learns that it takes a symlink's target first, without writing outside the root", async (t) => {
    const server = await startSftpServer({ symlink: disk.symlinkSync })
    t.after(server.close)
    const [{ root, fs }, outside] = [open(server), scratch()]
    await fs.symlink(join(outside, 'target'), at('/link'))
    expect(disk.readlinkSync(join(root, 'link'))).to.equal(join(outside, 'target'))
    expect([disk.readdirSync(root), disk.readdirSync(outside)]).to.deep.equal([['link'], []])
  })

  it('fails if the symlink that it gets is not the one asked for, or is forbidden', async (t) => {
    const wrong = await startSftpServer({ symlink: (path) => disk.symlinkSync('other', path) })
    const closed = await startSftpServer({ denied: ['SYMLINK'] })
    t.after(() => Promise.all([wrong.close(), closed.close()]))
    const { root, fs } = open(wrong)
    await rejects(fs.symlink('a', at('/link')), { code: 'EIO', message: /a symlink to other/ })
    expect(disk.readdirSync(root)).to.deep.equal([])
    await rejects(open(closed).fs.symlink('a', at('/link')), { code: 'EACCES' })
  })

  it('appends where the append flag does not work', async (t) => {
    const server = await startSftpServer({ failsAppends: true })
    t.after(server.close)
    const { root, fs } = open(server)
    for (const text of ['one', 'two']) await fs.appendFile(at('/log'), Buffer.from(text))
    expect(disk.readFileSync(join(root, 'log'), 'utf8')).to.equal('onetwo')
  })

  for (const truncates of ['and seeks', 'and cannot seek'] as const) {
    it(`loses nothing by appending where the server empties each file that it opens ${truncates}`, async (t) => {
      const server = await startSftpServer({ truncates })
      t.after(server.close)
      const { root, fs } = open(server, { zeros: '\0\0', log: 'one' })
      for (const name of ['/zeros', '/log', '/log']) await fs.appendFile(at(name), Buffer.from('+'))
      const texts = ['zeros', 'log'].map((name) => disk.readFileSync(join(root, name), 'utf8'))
      expect(texts).to.deep.equal(['\0\0+', 'one++'])
    })
  }

  it('fails an append that is refused, and leaves the file as it was', async (t) => {
    const server = await startSftpServer({ denied: ['WRITE'] })
    t.after(server.close)
    const { root, fs } = open(server, { log: 'one' })
    await rejects(fs.appendFile(at('/log'), X), { code: 'EACCES' })
    expect(disk.readFileSync(join(root, 'log'), 'utf8')).to.equal('one')
  })

  it('creates entries where chmod is denied, unless they lack a mode that was asked for', async (t) => {
    const server = await startSftpServer({ denied: ['SETSTAT', 'FSETSTAT'] })
    t.after(server.close)
    const { root, fs } = open(server)
    await fs.mkdir(at('/d'))
    await fs.writeFile(at('/d/a'), X)
    await fs.appendFile(at('/d/b'), X)
    await fs.writeFile(at('/d/c'), X, { mode: 0o600 })
    for (const name of 'abc') expect(disk.readFileSync(join(root, 'd', name))).to.deep.equal(X)
    await rejects(fs.writeFile(at('/e'), X, { mode: 0o666 }), { code: 'EPERM', message: /mode 0666/ })
    await rejects(fs.mkdir(at('/f'), 0o777), { code: 'EPERM', message: /mode 0777/ })
  })

  it('holds a bounded number of handles', async (t) => {
    const server = await startSftpServer()
    t.after(server.close)
    const { fs } = open(server, { a: 'a' })
    await Promise.all(Array.from({ length: 500 }, () => fs.readFile(at('/a'))))
    expect(server.load.mostHandles).to.be.within(2, 100)
  })
})
