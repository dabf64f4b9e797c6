import { describe, it } from 'node:test'
import { expect } from 'chai'
import { archiveFs, AbsolutePath, FsManager, FsPath, memoryFs } from '../../src/index.js'
import { craftTar, failureOf } from '../harness/archives.js'
import { describeConformance } from '../harness/conformance.js'

for (const name of ['a.zip', 'a.tar', 'a.tgz']) {
  describeConformance(`archiveFs on ${name}`, {
    readOnly: 'EROFS',
    async open(populate) {
      const memory = new FsPath(memoryFs(), '/')
      await populate(memory)
      await memory.archiveTo(`/${name}`)
      return new FsPath(archiveFs(memory.join(name)), '/')
    },
  })
}

describe('archiveFs', () => {
  const file = AbsolutePath.parse('/d/file', 'posix')
  const write = async (archive: FsPath, text = 'hello') => {
    await archive.writeBytes(await craftTar({ name: 'd/file', text, mode: 0o600 }))
    return archive
  }

  it('fails while the archive is missing, and reads it once it is there', async () => {
    const archive = new FsPath(memoryFs(), '/a.tar')
    const inside = new FsPath(archiveFs(archive), file)
    expect(await failureOf(inside.exists())).to.include('Cannot read the archive "/a.tar": ENOENT')
    await write(archive)
    expect(await inside.readText()).to.equal('hello')
  })

  it('reads the archive afresh after a refresh', async () => {
    const archive = await write(new FsPath(memoryFs(), '/a.tar'))
    const inside = new FsPath(archiveFs(archive), file)
    await inside.readText()
    await write(archive, 'changed')
    expect(await inside.readText()).to.equal('hello')
    inside.fs.refresh!()
    expect(await inside.readText()).to.equal('changed')
  })

  it('has synchronous calls from the start over a local filesystem, a scenario’s included', async () => {
    const archive = await write(new FsManager({ defaultFs: memoryFs() }).path('/a.tar'))
    const { sync } = archiveFs(archive)
    expect(Buffer.from(sync!.readFile(file)).toString()).to.equal('hello')
    expect(() => sync!.unlink(file)).to.throw('EROFS')
  })

  it('has them once loaded over a remote one, which it reads once', async () => {
    const { fs: memory } = await write(new FsPath(memoryFs(), '/a.tar'))
    let reads = 0
    const remote = { ...memory, sync: undefined, readFile: (path) => (reads++, memory.readFile(path)) }
    const fs = archiveFs(new FsPath(remote, '/a.tar'))
    expect(fs.sync).to.equal(undefined)
    await Promise.all([fs.stat(file), fs.readFile(file)])
    expect([fs.sync?.stat(file)?.size, reads]).to.deep.equal([5, 1])
  })

  it('gives no mode that the archive does not record', async () => {
    const fs = archiveFs(await write(new FsPath(memoryFs(), '/a.tar')))
    expect((await fs.stat(file))?.mode).to.equal(0o600)
    expect(await fs.stat(file.parent)).to.include({ kind: 'directory', mode: undefined })
  })

  it('keeps to its limits, and wants an FsPath', async () => {
    const fs = archiveFs(await write(new FsPath(memoryFs(), '/a.tar')), { bytes: 4 })
    expect(await failureOf(fs.stat(file))).to.include('more than 4 bytes')
    expect(() => archiveFs('a.zip' as never)).to.throw('takes an FsPath')
  })
})
