import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { gzipSync } from 'node:zlib'
import { expect } from 'chai'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import type { ArchiveLimits } from '../../src/archive/limits.js'
import { archiveFs, FsManager, FsPath, memoryFs, osFs } from '../../src/index.js'
import { craftTar, disk, failureOf, sh, survey, type Crafted } from '../harness/archives.js'
import { scratch, writeFiles } from '../harness/scratch.js'

const FIRST = [
  { name: 'kept.txt', text: 'overwritten' },
  { name: 'new/file', text: 'new' },
]
const tar = (...entries: Crafted[]) => craftTar(...FIRST, ...entries)
const symlink = (name: string, linkname: string): Crafted => ({ name, linkname, type: 'symlink' })
const zip = (name: string, level: 0 | 6 = 6) =>
  Buffer.from(zipSync({ 'kept.txt': Buffer.from('overwritten'), [name]: Buffer.alloc(5000, 'z') }, { level }))

function made(script: string): Buffer {
  const base = scratch()
  sh(`seq 5000 > kept.txt; ${script}`, base)
  return readFileSync(join(base, 'a.bin'))
}

function changed(bytes: Uint8Array, change: (copy: Buffer) => unknown): Buffer {
  const copy = Buffer.from(bytes)
  change(copy)
  return copy
}

const declaring = (size: number) =>
  changed(zip('big'), (bytes) => bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24))

/** Everything that an escape could reach lies in the scratch directory. */
function target(): string {
  const base = writeFiles(scratch(), { 'out/kept.txt': 'precious', 'out/dir/x': '', 'beside/file': 'safe' })
  sh('ln -s ../beside out/exit; ln -s dir out/inner; ln -s ../beside/file out/pointer', base)
  return base
}

async function extract(base: string, bytes: Uint8Array, limits?: ArchiveLimits, fs = osFs()): Promise<void> {
  const archive = new FsPath(memoryFs(), '/a')
  await archive.writeBytes(bytes)
  await archive.extractTo(new FsPath(fs, join(base, 'out')), limits)
}

type Refused = [string, (base: string) => Uint8Array | Promise<Uint8Array>, ArchiveLimits?]
const OUTSIDE = 'would land outside the target'
const REFUSED: Record<string, Refused> = {
  '.. in a tar': [`"a/../../x" ${OUTSIDE}: its name has ".."`, () => tar({ name: 'a/../../x' })],
  '.. in a zip': [OUTSIDE, () => zip('../x')],
  '.. in a pax header': [OUTSIDE, () => tar({ name: 'x', pax: { path: '../x' } })],
  'backslashes in a tar': [OUTSIDE, () => tar({ name: '..\\x' })],
  'backslashes in a zip': [OUTSIDE, () => zip('a\\..\\..\\x')],
  'an absolute name': ['its name is absolute', (base) => tar({ name: join(base, 'x') })],
  'a drive': ['its name is absolute', () => zip('C:x')],
  'a drive in a tar': ['its name is absolute', () => tar({ name: 'C:/x' })],
  'a link in the archive': [`the archive's symlink "l"`, () => tar(symlink('l', '..'), { name: 'l/x' })],
  'an absolute link in the archive': [OUTSIDE, (base) => tar(symlink('l', base), { name: 'l/x' })],
  'a chain of links': [OUTSIDE, () => tar(symlink('d/a', '..'), symlink('b', 'd/a/..'), { name: 'b/x' })],
  'a link loop': ['symlink loop', () => tar(symlink('l', 'l'), { name: 'l/x' })],
  'a link in the target': [`"exit" ${OUTSIDE}, through the symlink`, () => tar({ name: 'exit/x' })],
  'a link to a link in the target': [OUTSIDE, () => tar(symlink('l', 'exit'), { name: 'l/x' })],
  'a hard link out': ['is outside', () => tar({ name: 'h', type: 'link', linkname: '../beside/file' })],
  'a hard link to nothing': [
    'comes before it',
    () => tar({ name: 'h', type: 'link', linkname: 'exit/file' }),
  ],
  'a file over a directory': ['is a file, and the target has a directory there', () => tar({ name: 'dir' })],
  'an entry beneath a file': ['needs a directory', () => tar({ name: 'kept.txt/x' })],
  'two entries on one path': ['same path', () => tar({ name: 'dir/y' }, { name: 'inner/y' })],
  'a name too long for the disk': ['ENAMETOOLONG', () => tar({ name: `new/${'n'.repeat(300)}` })],
  'a pipe': ['is a named pipe', () => tar({ name: 'p', type: 'fifo' })],
  'a sparse file': ['"s" is a sparse file', () => made('truncate -s 1M s; tar cSf a.bin s')],
  'a pax sparse file': ['"s" is a sparse file', () => made('truncate -s 1M s; tar cSf a.bin -H pax s')],
  encryption: ['"kept.txt" is encrypted', () => made('zip -q -P word a.bin kept.txt')],
  'bzip2 in a zip': ['compressed with bzip2', () => made('zip -q -Z bzip2 a.bin kept.txt')],
  'a wrong CRC': ['"z" fails its CRC check', () => changed(zip('z', 0), (bytes) => bytes.write('y', 2000))],
  'a wrong gzip CRC': ['corrupt (gzip', async () => changed(gzipSync(await tar()), (b) => b[b.length - 6]++)],
  'a wrong tar checksum': ['fails its checksum', async () => changed(await tar(), (bytes) => bytes[1024]++)],
  'a zip cut after a zip in it': [
    'cut off',
    () => {
      const outer = made('zip -q in.zip kept.txt; zip -q0 a.bin in.zip')
      return outer.subarray(0, outer.lastIndexOf('PK\x01\x02'))
    },
  ],
  'an empty file': ['it is an empty file', () => Buffer.alloc(0)],
  'zeros that are not named .tar': ['only zero bytes', () => Buffer.alloc(10240)],
  text: ['not a zip, tar or tar.gz', () => Buffer.alloc(2000, 'text')],
  'gzipped text': ['what it holds is not a tar', () => gzipSync('text')],
  'over 1 GiB': ['more than 1,073,741,824 bytes', () => declaring(2 ** 30)],
  'more bytes than declared': ['"big" does not unpack to the size that it declares', () => declaring(10)],
  'too many bytes': ['more than 13 bytes. To allow that, raise "bytes"', () => tar(), { bytes: 13 }],
  'too much padding': ['more than 9 bytes', () => gzipSync(Buffer.alloc(2 ** 21)), { bytes: 9, entries: 9 }],
  'too many entries': ['more than 1 entry', () => zip('b'), { entries: 1 }],
  'too many implied directories': ['more than 4 entries', () => zip('a/b/c/d'), { entries: 4 }],
  'over 1,000,000 entries': [
    'more than 1,000,000 entries',
    () =>
      changed(made('zip -q -fz a.bin kept.txt'), (b) =>
        b.writeUInt32LE(1e6 + 1, b.indexOf('PK\x06\x06') + 32),
      ),
  ],
}

describe('extractTo refuses, and changes nothing:', () => {
  for (const [title, [cause, make, limits]] of Object.entries(REFUSED)) {
    it(title, async () => {
      const base = target()
      const before = survey(base)
      expect(await failureOf(extract(base, await make(base), limits))).to.include(cause)
      expect(survey(base)).to.deep.equal(before)
    })
  }

  it('an archive cut off at any length', async () => {
    const [base, plain] = [scratch(), await tar()]
    for (const whole of [plain, gzipSync(plain), zip('b')]) {
      for (
        let length = whole.length - 1;
        length > (whole === plain ? 262 : 3);
        length -= whole === plain ? 7 : 1
      ) {
        expect(await failureOf(extract(base, whole.subarray(0, length))), `at ${length}`).to.include(
          'cut off',
        )
      }
    }
    expect(survey(base)).to.deep.equal({})
  })

  it('a zip with any byte changed, unless its files are still the same', async () => {
    const whole = zip('b')
    const property = fc.asyncProperty(
      fc.nat(whole.length - 1),
      fc.integer({ min: 1, max: 255 }),
      async (at, bits) => {
        const archive = new FsPath(memoryFs(), '/a')
        await archive.writeBytes(changed(whole, (bytes) => (bytes[at] ^= bits)))
        const failure = await failureOf(archive.extractTo('/out'))
        if (failure !== 'it succeeded')
          return failure.startsWith('Cannot extract') && !(await archive.withName('out').exists())
        return (await archive.parent.join('out/b').readText()) === 'z'.repeat(5000)
      },
    )
    await fc.assert(property, { seed: 5, numRuns: 400 })
  })

  it('whichever write fails', async () => {
    const bytes = await tar(
      { name: 'pointer' },
      { name: 'd/', type: 'directory', mode: 0o500 },
      { name: 'd/f' },
    )
    let failures = 0
    for (let failure = ''; failure !== 'it succeeded'; failures++) {
      const [base, fs] = [target(), { ...osFs() }]
      const before = survey(base)
      let calls = 0
      for (const name of ['writeFile', 'mkdir', 'rename', 'chmod', 'setTimes']) {
        fs[name] = (...args) =>
          calls++ === failures ? Promise.reject(new Error('full')) : osFs()[name](...args)
      }
      failure = await failureOf(extract(base, bytes, {}, fs))
      if (failure !== 'it succeeded') expect([failure, survey(base)]).to.deep.equal(['full', before])
    }
    expect(failures).to.be.above(10)
  })
})

describe('extractTo', () => {
  it('replaces a link and a hard link rather than write through them', async () => {
    const base = target()
    sh('ln beside/file out/twin', base)
    await extract(base, await tar({ name: 'pointer', text: 'a' }, { name: 'twin', text: 'b' }))
    expect(sh('cat out/pointer out/twin beside/file out/kept.txt', base)).to.equal('absafeoverwritten')
    expect(sh('ls -A out', base)).not.to.include('cucumber-fs')
  })

  it('follows links that stay inside, and keeps those that lead out', async () => {
    const base = target()
    const entries = [symlink('l', 'new'), { name: 'l/a', text: 'a' }, { name: 'inner/b', text: 'b' }]
    await extract(base, await tar(...entries, symlink('up', '../beside')))
    expect(sh('cat out/new/a out/dir/b; readlink out/up', base)).to.equal('ab../beside\n')
  })

  it('reads a zip from Windows: backslashes, code page 437 and no modes', async () => {
    const base = scratch()
    await extract(
      base,
      Buffer.from(zip('sub\\caf?').toString('latin1').replaceAll('caf?', 'caf\x82'), 'latin1'),
    )
    expect(statSync(join(base, 'out/sub/café'))).to.include({ size: 5000, mode: 0o100644 })
  })

  for (const name of ['a.zip', 'a.tar']) {
    it(`takes back from ${name} names that Windows would find absolute`, async () => {
      const root = new FsPath(memoryFs(), '/')
      for (const file of ['a:b', 'c:/d', '\\e']) await root.join('in', file).writeText(file)
      await root.join('in/twin').hardLinkTo('/in/a:b')
      await root.join('in').archiveTo(root.join(name))
      await root.join(name).extractTo('/out')
      const texts = ['a:b', 'c:/d', '\\e', 'twin'].map((file) => root.join('out', file).readText())
      expect(await Promise.all(texts)).to.deep.equal(['a:b', 'c:/d', '\\e', 'a:b'])
      await root.join('in/..\\f').touch()
      expect(await failureOf(root.join('in').archiveTo(root.join(name)))).to.include('cannot be archived')
    })
  }

  it('takes an entry named "/" for the top directory', async () => {
    const empty = Buffer.alloc(0)
    for (const bytes of [
      gzipSync(await craftTar({ name: '/', type: 'directory' }, { name: 'a.txt' })),
      zipSync({ '/': empty, 'a.txt': empty }),
    ]) {
      const base = scratch()
      await extract(base, bytes)
      expect(survey(join(base, 'out'))).to.have.keys('a.txt')
    }
  })

  for (const command of ['tar czf a.bin', 'zip -q a.bin']) {
    it(`takes a name with a colon from "${command}", unless the target is Windows`, async () => {
      const [base, bytes] = [scratch(), made(`echo 1 > a:b.txt; ln a:b.txt twin; ${command} a:b.txt twin`)]
      await extract(base, bytes)
      expect(sh('cat out/a:b.txt out/twin', base)).to.equal('1\n1\n')
      const archive = new FsPath(memoryFs(), '/a')
      await archive.writeBytes(bytes)
      const windows = new FsPath({ ...memoryFs(), flavor: 'win32' }, 'C:\\out')
      expect(await failureOf(archive.extractTo(windows))).to.include('a name that Windows does not allow')
    })
  }

  it('takes an archive that is exactly at the limits', async () => {
    const base = scratch()
    await extract(base, gzipSync(await tar()), { bytes: 14, entries: 3 })
    expect(survey(join(base, 'out'))).to.have.keys('kept.txt', 'new', 'new/file')
  })

  it('refuses limits that make no sense, as do archiveFs and FsManager', async () => {
    expect(await failureOf(extract(scratch(), zip('b'), { bytes: NaN }))).to.include('must be a whole number')
    expect(() => archiveFs(disk(scratch()), { entries: -1 })).to.throw('must be a whole number')
    expect(() => new FsManager({ archiveLimits: { byte: 1 } as never })).to.throw(/archive limit "byte"/)
  })
})
