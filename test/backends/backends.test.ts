import * as nodeFs from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { memfs, Volume } from 'memfs'
import { Volume as Volume3 } from 'memfs-3'
import { Volume as Volume417 } from 'memfs-4.17'
import { conformanceTests } from '../../src/conformance.js'
import { FsPath, memoryFs, osFs } from '../../src/index.js'
import { describeConformance, populated } from '../harness/conformance.js'
import { scratch } from '../harness/scratch.js'

describeConformance('osFs', { open: populated(() => new FsPath(osFs(), scratch())) })
describeConformance('memoryFs', { open: populated(() => new FsPath(memoryFs(), '/work')) })
describeConformance("memfs's fs", { open: populated(() => new FsPath(memfs().fs, '/work')) })
describeConformance('a Volume', { open: populated(() => new FsPath(new Volume(), '/work')) })
describeConformance('a look-alike of node:fs', {
  open: populated(
    () => new FsPath({ ...nodeFs, openSync: nodeFs.openSync.bind(nodeFs) } as typeof nodeFs, scratch()),
  ),
})

describe('sources', () => {
  it('takes node:fs itself for the disk', () => {
    expect(new FsPath(nodeFs, scratch()).fs).to.equal(osFs())
  })

  it("shares files with the volume's own calls, both ways", async () => {
    const { fs, vol } = memfs({ '/theirs.txt': 'theirs' })
    await new FsPath(fs, '/a/ours.txt').writeText('ours')
    await new FsPath(vol, '/a').moveTo('/b')
    expect(vol.toJSON()).to.deep.equal({ '/theirs.txt': 'theirs', '/b/ours.txt': 'ours' })
    expect(await new FsPath(vol, '/theirs.txt').readText()).to.equal('theirs')
  })

  // These versions cannot pass the conformance suite: a symlink loop hangs them, for one.
  for (const [version, vol] of Object.entries({ 3: new Volume3(), 4.17: new Volume417() })) {
    it(`works on a Volume of memfs ${version}`, async () => {
      const work = new FsPath(vol, '/work')
      await work.join('a/b.txt').writeText('0123456789')
      await work.join('a').copyTo(work.join('c'))
      await work.join('c').moveTo(work.join('d'))
      await work.join('a').remove()
      expect(vol.toJSON()).to.deep.equal({ '/work/d/b.txt': '0123456789' })
      const { fs, path } = work.join('d/b.txt')
      expect((await fs.realpath(path)).toString()).to.equal('/work/d/b.txt')
      const buffer = new Uint8Array(8)
      expect(await fs.readInto(path, buffer.subarray(2), 7)).to.equal(3)
      expect(Buffer.from(buffer).toString()).to.equal('\0\0' + '789\0\0\0')
      expect(await fs.readInto(path, buffer, 11)).to.equal(0)
    })
  }

  it('tells a watcher of the volume', async () => {
    const vol = Volume.fromJSON({ '/src/a.txt': 'a' })
    const heard = new Promise((resolve) => {
      const watcher = vol.watch('/src', {}, (_, name) => {
        watcher.close()
        resolve(name)
      })
    })
    await new FsPath(vol, '/src/b.txt').writeText('b')
    expect(await heard).to.equal('b.txt')
  })

  it('names what a half-made backend lacks', () => {
    expect(() => new FsPath({ ...memoryFs(), rename: undefined } as never, '/')).to.throw('lacks rename')
  })
})

describe('the conformance suite', () => {
  it('fails a backend that takes a link for its target', async () => {
    const open = populated(() => {
      const fs = memoryFs()
      return new FsPath({ ...fs, lstat: fs.stat }, '/work')
    })
    const results = await Promise.allSettled(conformanceTests({ open }).map(({ run }) => run()))
    expect(results.filter(({ status }) => status === 'rejected')).to.have.length.above(1)
  })
})

it(
  'each of many new files is 0644, though the umask changes between steps',
  { skip: process.platform === 'win32' },
  async () => {
    const directory = new FsPath(osFs(), scratch())
    const original = process.umask(0o022)
    for (const umask of [0o022, 0o077]) {
      process.umask(umask)
      for (const name of 'abc') osFs().sync!.writeFile(directory.join(name + umask).path, new Uint8Array())
      await Promise.resolve()
    }
    process.umask(original)
    const modes = await Promise.all((await directory.list()).map(async (file) => (await file.stat()).mode))
    expect(modes).to.deep.equal(Array(6).fill(0o644))
  },
)
