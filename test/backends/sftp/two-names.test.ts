import { existsSync, linkSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { after, it } from 'node:test'
import { expect } from 'chai'
import { sftpFs } from '../../../src/backends/sftp/sftp-fs.js'
import { FsPath } from '../../../src/fs-path/fs-path.js'
import { POSIX_ROOT } from '../../../src/path/absolute-path.js'
import { Host } from '../../harness/host.js'
import { startProxy } from '../../harness/loopback.js'
import { scratch, writeFiles } from '../../harness/scratch.js'
import { sftpServers } from '../../harness/sftp-server.js'
import { itKnowsTwoNames } from '../../harness/two-names.js'

const servers = await sftpServers()
after(() => Promise.all(servers.map(([, server]) => server.close())))

for (const [title, server] of servers) {
  const open = (directory: string, port?: number) => sftpFs(server.url(directory, port), server.options)

  itKnowsTwoNames(title, async () => {
    const [root, { port, close }] = [scratch(), await startProxy(server.port)]
    return { one: open(root), alias: open(root, port), other: open(scratch(), port), close }
  })

  it(`knows the local disk behind a server (${title})`, async () => {
    const root = writeFiles(scratch(), { 'a.txt': 'original' })
    symlinkSync('a.txt', join(root, 'link'))
    const host = Host.with(
      `{ restore: false, filesystems: { server: sftpFs('${server.url(root)}', ${JSON.stringify(server.options)}) } }`,
      `import { sftpFs } from 'cucumber-fs/sftp'`,
    )
    const { scenarios } = await host.play(`
      Scenario: up
        When I move "${root}/a.txt" to "a.txt" in "server" fs
      Scenario: down
        When I move "a.txt" in "server" fs to "${root}/a.txt"
      Scenario: a link
        When I move "${root}/link" to "a.txt" in "server" fs`)
    expect(scenarios[0]?.message).to.include('onto or into itself')
    expect(scenarios[1]?.message).to.include('onto or into itself')
    expect(scenarios[2]?.message).to.include('onto the file that it leads to')
    expect(readFileSync(join(root, 'a.txt'), 'utf8')).to.equal('original')
    expect(existsSync(join(root, 'link'))).to.equal(true)
  })

  it(`keeps a large file that is copied onto its own hard link (${title})`, async () => {
    const root = writeFiles(scratch(), { a: 'x'.repeat(200_000) })
    linkSync(join(root, 'a'), join(root, 'b'))
    const top = new FsPath(open(root), POSIX_ROOT)
    await top.join('a').copyTo(top.join('b')).finally(top.fs.close)
    expect(readFileSync(join(root, 'a')).length).to.equal(200_000)
  })
}
