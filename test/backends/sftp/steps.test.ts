import * as disk from 'node:fs'
import { dirname, join } from 'node:path'
import { after, describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../../harness/host.js'
import { listen, startProxy } from '../../harness/loopback.js'
import { itKnowsOverlaps } from '../../harness/overlapping.js'
import { scratch, writeFiles } from '../../harness/scratch.js'
import { sftpServers, startSftpServer, type SftpServer } from '../../harness/sftp-server.js'

const servers = await sftpServers()
after(() => Promise.all(servers.map(([, server]) => server.close())))

function hostFor(url: string, { options }: SftpServer, code = ''): Host {
  return Host.with(
    `{ filesystems: { server: sftpFs(${JSON.stringify(url)}, ${JSON.stringify(options)}) } }`,
    `import { sftpFs } from 'cucumber-fs/sftp'
     When('the run is killed', () => process.kill(process.pid, 'SIGKILL'))
     ${code}`,
  )
}

function site(): string {
  const root = writeFiles(scratch(), {
    'site.json': '{}',
    'old/a.txt': 'a',
    'old/deep/b.txt': 'b',
    'run.sh': '',
  })
  disk.symlinkSync(join(root, 'old/a.txt'), join(root, 'old/link'))
  disk.symlinkSync('deep/b.txt', join(root, 'old/relative'))
  for (const name of ['site.json', 'old/a.txt']) disk.utimesSync(join(root, name), 1e9, 1e9)
  return root
}

function snapshot(root: string): string[] {
  return disk
    .readdirSync(root, { recursive: true, encoding: 'utf8' })
    .toSorted()
    .map((name) => {
      const path = join(root, name)
      const stats = disk.lstatSync(path)
      if (stats.isSymbolicLink()) return `${name} -> ${disk.readlinkSync(path)}`
      const content =
        stats.isFile() && `${disk.readFileSync(path, 'utf8')} ${Math.floor(stats.mtimeMs / 1000)}`
      return `${name} ${stats.mode} ${content}`
    })
}

const CHANGES = `
  Given there is a file "site.json" in "server" fs with content:
    """
    []
    """
  And there is no directory "old" in "server" fs
  And there is a file "new/deep/c.txt" in "server" fs
  And I change "run.sh" permission in "server" fs to 0751
  Then there should be only these files in "server" fs:
    """
    - site.json
    - run.sh 'perm:"0751"'
    - new:
        - deep:
            - c.txt
    """`

for (const [title, server] of servers) {
  describe(`steps on ${title}`, () => {
    it('put back what they changed, and remove their temp directory', async () => {
      const root = site()
      const before = snapshot(root)
      const outcome = await hostFor(server.url(root), server).play(`Scenario: restore${CHANGES}
  @fs:server
  Scenario: temp
  Given the working directory is temporary
  And there is a file "a/b.txt"
  Then there should be a file "$CWD/a/b.txt" in "server" fs`)
      assertPassed(outcome)
      expect(snapshot(root)).to.deep.equal(before)
    })

    itKnowsOverlaps(() => {
      const base = writeFiles(scratch(), { 'app/conf/a.txt': 'original' })
      const code = (directory: string, options: object) =>
        `sftpFs('${server.url(join(base, directory))}', ${JSON.stringify(options)})`
      return {
        imports: "import { sftpFs } from 'cucumber-fs/sftp'",
        open: (directory) => code(directory, server.options),
        refused: (directory) => code(directory, { ...server.options, hostKey: `SHA256:${'A'.repeat(43)}` }),
        snapshot: () => snapshot(base),
      }
    })

    for (const ending of ['', 'When the run is killed']) {
      it(`put back the release that they changed when the root's link has moved on${ending && ', after a kill'}`, async () => {
        const base = writeFiles(scratch(), { 'r1/app.cfg': 'one', 'r2/app.cfg': 'two!', 'r2/cache/hot': '' })
        const current = join(base, 'current')
        const releases = () => ['r1', 'r2'].map((name) => snapshot(join(base, name)))
        const before = releases()
        disk.symlinkSync('r1', current)
        const deploy = `
          import { symlinkSync as point, unlinkSync as unpoint } from 'node:fs'
          When('the deploy runs', () => (unpoint('${current}'), point('r2', '${current}')))`
        const host = hostFor(server.url(current), server, deploy)
        const outcome = await host.play(`@fs:server
          Scenario: deploy
          Given there is a file "app.cfg"
          And there is a file "cache/warm"
          ${ending ? '' : 'And the working directory is temporary'}
          When the deploy runs
          Then there should be a file "/cache/hot"
          ${ending}`)
        assertPassed(
          ending ? await host.play('Then there should be a file "app.cfg" in "server" fs') : outcome,
        )
        expect(disk.readlinkSync(current)).to.equal('r2')
        expect(releases()).to.deep.equal(before)
      })
    }

    it('are undone by the run after a killed one, but for what someone has changed since', async () => {
      const root = site()
      const before = snapshot(root)
      const host = hostFor(server.url(root), server)
      const killed = await host.play(
        `${CHANGES}\n  Given there is a file "z" in "server" fs\n  When the run is killed`,
      )
      expect([killed.code, disk.existsSync(join(root, 'old'))], killed.output).to.deep.equal([null, false])
      disk.writeFileSync(join(root, 'z'), 'theirs')
      const next = await host.play('Then there should be a file "old/deep/b.txt" in "server" fs')
      assertPassed(next)
      expect(next.output).to.include('Put back').and.include('changed since')
      expect(disk.readFileSync(join(root, 'z'), 'utf8')).to.equal('theirs')
      expect(snapshot(root).slice(0, -1)).to.deep.equal(before)
    })
  })
}

describe('steps on a server that hides what is above the root', () => {
  it('put back what they changed', async (t) => {
    const root = site()
    const before = snapshot(root)
    const server = await startSftpServer({ hidden: dirname(root) })
    t.after(server.close)
    assertPassed(await hostFor(server.url(root), server).play(CHANGES))
    expect(snapshot(root)).to.deep.equal(before)
  })
})

describe('steps on a server that denies chmod', () => {
  it('make files and directories, and remove them again', async (t) => {
    const root = writeFiles(scratch(), { old: 'old' })
    const server = await startSftpServer({ denied: ['SETSTAT', 'FSETSTAT'] })
    t.after(server.close)
    const outcome = await hostFor(server.url(root), server).play(`@fs:server
      Scenario: upload
      Given there is a file "in/a.txt" with content "a"
      And the working directory is temporary
      And there is a file "b.txt"
      Then there should be a file "/in/a.txt" with content "a"`)
    assertPassed(outcome)
    expect(disk.readdirSync(root)).to.deep.equal(['old'])
  })
})

describe('steps on a server that fails', () => {
  const [, server] = servers[0]

  it("fail before Cucumber's timeout, and the next scenario connects afresh", async (t) => {
    const proxy = await startProxy(server.port)
    const control = await listen((socket) => {
      proxy.faults.silent = !proxy.faults.silent
      socket.end()
    })
    t.after(() => Promise.all([proxy.close(), control.close()]))
    const toggle = `
      import { once } from 'node:events'
      import { connect } from 'node:net'
      When('the network changes', () => once(connect(${control.port}, '127.0.0.1').resume(), 'close'))`
    const { code, scenarios, output } = await hostFor(server.url(site(), proxy.port), server, toggle).play(`
      Scenario: silent
        Then there should be a file "site.json" in "server" fs
        When the network changes
        Given there is no file "nothing" in "server" fs
      Scenario: back
        When the network changes
        Then there should be a file "site.json" in "server" fs`)
    expect([code, ...scenarios.map(({ status }) => status)], output).to.deep.equal([1, 'FAILED', 'PASSED'])
    expect(scenarios[0]?.message).to.include(
      `"nothing" in "server" fs: ETIMEDOUT: sftp://tester@127.0.0.1:${proxy.port}`,
    )
  })

  it('leave no connection that keeps the run alive, though nobody closes it', async () => {
    const stray = `When('I connect', () =>
      new lib.FsPath(sftpFs('${server.url(site())}', ${JSON.stringify(server.options)}), '/site.json').readText())`
    assertPassed(await hostFor(server.url('/'), server, stray).play('When I connect'))
  })
})
