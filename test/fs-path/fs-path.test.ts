import { rejects } from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import {
  filtered,
  FsPath,
  memoryFs,
  osFs,
  readOnly,
  RelativePath,
  type WalkOptions,
} from '../../src/index.js'
import { scratch } from '../harness/scratch.js'

const MAY = Date.UTC(2024, 4, 1)
const BOTTOMS = { disk: () => new FsPath(osFs(), scratch()), memory: () => new FsPath(memoryFs(), '/work') }

for (const [title, bottom] of Object.entries(BOTTOMS)) {
  const test = (name: string, run: (at: (relative: string) => FsPath, root: FsPath) => unknown) =>
    void it(name, async () => {
      const root = bottom()
      const files = { 'a.txt': 'one', 'dir/b.txt': 'three', 'dir/deep/c.log': '', 'z.log': 'seventh' }
      for (const [relative, text] of Object.entries(files)) await root.join(relative).writeText(text)
      await root.join('link').symlinkTo('dir')
      await root.join('dangling').symlinkTo('nowhere')
      await run((relative) => root.join(relative), root)
    })
  const within = (root: FsPath, paths: FsPath[]) =>
    paths.map((path) => path.relativeTo(root).parts.join('/')).join(' ')
  const walked = async (root: FsPath, options?: WalkOptions) => {
    const paths: FsPath[] = []
    for await (const path of root.walk(options)) paths.push(path)
    return within(root, paths)
  }

  describe(`FsPath in ${title}`, () => {
    test('has the members of a path', (at, root) => {
      const path = at('x/a.tar.gz')
      expect([path.name, path.stem, path.suffix, path.suffixes]).to.deep.equal([
        'a.tar.gz',
        'a.tar',
        '.gz',
        ['.tar', '.gz'],
      ])
      expect(path.parts).to.deep.equal([...root.parts, 'x', 'a.tar.gz'])
      const derived = [
        path.parent,
        path.withName('n'),
        path.withStem('s'),
        path.withSuffix('.xz'),
        root.joinInside('y'),
      ]
      expect(within(root, derived)).to.equal('x x/n x/s.gz x/a.tar.xz y')
      expect(() => root.joinInside('../y')).to.throw('leads outside')
      expect(JSON.stringify(path)).to.equal(JSON.stringify(path.toString()))
      expect([root.contains(path), path.contains(root), path.equals(path.toString())]).to.deep.equal([
        true,
        false,
        true,
      ])
      const elsewhere = new FsPath(memoryFs(), path.path)
      expect([root.contains(elsewhere), path.equals(elsewhere)]).to.deep.equal([false, false])
      expect(() => new FsPath(root.fs, 'relative')).to.throw('not an absolute path')
    })

    test('tells what is there', async (at) => {
      const kinds = (path: FsPath) =>
        Promise.all([path.exists(), path.isFile(), path.isDirectory(), path.isSymlink()])
      expect(await kinds(at('a.txt'))).to.deep.equal([true, true, false, false])
      expect(await kinds(at('link'))).to.deep.equal([true, false, true, true])
      expect(await kinds(at('dangling'))).to.deep.equal([false, false, false, true])
      expect(await kinds(at('a.txt/below'))).to.deep.equal([false, false, false, false])
      await at('loop').symlinkTo('loop')
      await rejects(at('loop').exists(), { code: 'ELOOP' })
    })

    test('isEmpty', async (at) => {
      await at('new/empty').mkdir()
      const answers = await Promise.all(
        ['a.txt', 'dir', 'dir/deep/c.log', 'new/empty'].map((name) => at(name).isEmpty()),
      )
      expect(answers).to.deep.equal([false, false, true, true])
      await rejects(at('nothing').isEmpty(), { code: 'ENOENT' })
    })

    test('stat, lstat, readLink and realpath', async (at) => {
      expect(await at('a.txt').stat()).to.include({ kind: 'file', size: 3, mode: 0o644 })
      expect([(await at('link').stat()).kind, (await at('link').lstat()).kind]).to.deep.equal([
        'directory',
        'symlink',
      ])
      expect(await at('link').readLink()).to.equal('dir')
      expect((await at('link/b.txt').realpath()).toString()).to.equal(at('dir/b.txt').toString())
      await rejects(at('dangling').stat(), { code: 'ENOENT' })
    })

    test('hash and sameContentAs, past the first chunk', async (at) => {
      const bytes = Buffer.alloc(1_200_000, 'abcdefg')
      const twin = new FsPath(memoryFs(), '/twin')
      for (const path of [at('big'), twin]) await path.writeBytes(bytes)
      expect(await at('big').hash()).to.equal(createHash('sha256').update(bytes).digest('hex'))
      expect(await at('a.txt').hash('md5')).to.equal(createHash('md5').update('one').digest('hex'))
      expect(await at('big').sameContentAs(twin)).to.equal(true)
      await twin.appendText('!')
      expect(await at('big').sameContentAs(twin)).to.equal(false)
    })

    test('reads text, bytes, lines, JSON and rows', async (at) => {
      const holding = async (content: string | Buffer) => {
        await at('f').writeBytes(Buffer.from(content))
        return at('f')
      }
      expect(await (await holding(Buffer.from('\ufeffé\r\n', 'utf16le'))).readText()).to.equal('é\r\n')
      expect([...(await (await holding('é')).readBytes())]).to.deep.equal([0xc3, 0xa9])
      expect(await (await holding('a\r\n\nb\n')).readLines()).to.deep.equal(['a', '', 'b'])
      expect(await (await holding('')).readLines()).to.deep.equal([])
      expect(await (await holding('{"a":[1]}')).readJson()).to.deep.equal({ a: [1] })
      expect(await (await holding('a\tb\n1\t2')).readRows()).to.deep.equal([
        ['a', 'b'],
        ['1', '2'],
      ])
      expect(await (await holding('a;"b;c"')).readRows({ separator: ';' })).to.deep.equal([['a', 'b;c']])
      await rejects((await holding('{')).readJson(), /f" is not valid JSON/)
      await rejects((await holding(Buffer.of(0x61, 0xff))).readText(), /f" .*UTF-8/)
    })

    test('writes, making parents', async (at) => {
      await at('p/j').writeJson({ a: 1 })
      await at('p/j').appendText('more')
      await at('q/t').appendText('new')
      expect([await at('p/j').readText(), await at('q/t').readText()]).to.deep.equal([
        '{\n  "a": 1\n}\nmore',
        'new',
      ])
      await rejects(at('p/j').writeJson(undefined), /Cannot write undefined as JSON/)
      await rejects(at('a.txt/below').writeText(''), { code: 'ENOTDIR' })
      await at('link').mkdir()
      await rejects(at('a.txt').mkdir(), { code: 'ENOTDIR' })
    })

    test('touch and setTimes', async (at) => {
      await at('new/t').touch()
      expect(await at('new/t').readText()).to.equal('')
      await at('link').setTimes(new Date(MAY), MAY + 1000)
      const { atimeMs = 0, mtimeMs = 0 } = await at('dir').stat()
      expect([atimeMs, mtimeMs].map(Math.round)).to.deep.equal([MAY, MAY + 1000])
      await at('a.txt').setTimes(MAY)
      await at('a.txt').touch()
      expect((await at('a.txt').stat()).mtimeMs).to.be.above(MAY + 1000)
      expect(await at('a.txt').readText()).to.equal('one')
      await rejects(at('a.txt').setTimes(new Date('never')), /not a valid date/)
    })

    test('symlinkTo and hardLinkTo', async (at) => {
      await at('p/relative').symlinkTo(RelativePath.parse('../a.txt'))
      await at('p/absolute').symlinkTo(at('a.txt'))
      await at('q/hard').hardLinkTo(at('p/relative'))
      await at('q/hard').appendText('!')
      expect([await at('p/relative').readText(), await at('p/absolute').readText()]).to.deep.equal([
        'one!',
        'one!',
      ])
      await rejects(at('r').hardLinkTo(at('dir')), { code: 'EISDIR' })
      await rejects(new FsPath(memoryFs(), '/r').hardLinkTo(at('a.txt')), { code: 'EXDEV' })
    })

    test('chmod and chown', async (at) => {
      const { uid = 0, gid = 0 } = await at('a.txt').stat()
      const owner = uid === 0 ? { uid: 12, gid: 34 } : { uid, gid }
      await at('a.txt').chown(owner.uid, owner.gid)
      await at('a.txt').chmod(0o640)
      expect(await at('a.txt').stat()).to.include({ ...owner, mode: 0o640 })
      await rejects(at('a.txt').chmod('644' as never), /is not a mode/)
    })

    test('copyTo keeps modes and links, on another filesystem too', async (at, root) => {
      await at('a.txt').chmod(0o755)
      const copy = new FsPath(memoryFs(), '/far/copy')
      await root.copyTo(copy)
      expect(await walked(copy)).to.equal(await walked(root))
      expect([(await copy.join('a.txt').stat()).mode, await copy.join('link').readLink()]).to.deep.equal([
        0o755,
        'dir',
      ])
      await at('a.txt').copyTo(at('z.log').toString())
      expect(await at('z.log').readText()).to.equal('one')
      await rejects(at('a.txt').copyTo(at('dir')), { code: 'EISDIR' })
      await rejects(at('dir').copyTo(at('link/inside')), { code: 'EINVAL' })
    })

    test('moveTo and remove', async (at, root) => {
      const far = new FsPath(memoryFs(), '/far')
      await at('link').remove()
      await at('nothing').remove()
      await at('dir').moveTo(at('p/moved'))
      await at('p/moved/b.txt').moveTo(far)
      await at('p/moved').remove()
      expect([await walked(root), await far.readText()]).to.deep.equal(['a.txt dangling p z.log', 'three'])
    })

    test('a move that cannot remove the original says what it left', async (at, root) => {
      const far = new FsPath(memoryFs(), '/far')
      await far.join('old').writeText('old')
      const locked = new FsPath(readOnly(root.fs), root.path)
      for (const name of ['a.txt', 'dir'])
        await rejects(locked.join(name).moveTo(far.join(name)), {
          code: 'EROFS',
          message: /Nothing was moved/,
        })
      expect(await walked(far)).to.equal('old')
      await rejects(locked.join('a.txt').moveTo(far.join('old')), /"\/far\/old" is complete and stays/)
      const sifted = new FsPath(filtered(root.fs, /\.txt$/), at('dir').path)
      await rejects(sifted.moveTo(far.join('dir')), { code: 'ENOTEMPTY', message: /complete and stays/ })
      expect(await far.join('dir/b.txt').readText()).to.equal('three')
    })

    test('list, glob and latest', async (at, root) => {
      expect(within(root, await root.list())).to.equal('a.txt dangling dir link z.log')
      const globs = {
        '*.txt': 'a.txt dir/b.txt',
        '/*.txt': 'a.txt',
        'dir/**/*.log': 'dir/deep/c.log',
        'd*/': 'dir dir/deep',
        'no/*': '',
        '{*.log,dir/b.txt,/z.*}': 'dir/b.txt dir/deep/c.log z.log',
      }
      for (const [glob, found] of Object.entries(globs))
        expect(within(root, await root.glob(glob)), glob).to.equal(found)
      await rejects(root.glob('dir\\'), /ends in a backslash/)
      await rejects(at('nothing').glob('*'), { code: 'ENOENT' })
      await rejects(at('a.txt').glob('*'), { code: 'ENOTDIR' })
      await at('dir/b.txt').setTimes(Date.now() + 60_000)
      await at('z.log').setTimes(MAY)
      const latest = await Promise.all([root.latest(), root.latest('*.log'), root.latest('*.md')])
      expect(latest.map((path) => path?.name)).to.deep.equal(['b.txt', 'c.log', undefined])
    })

    test('walk', async (at, root) => {
      const walks: [WalkOptions, string][] = [
        [{}, 'a.txt dangling dir dir/b.txt dir/deep dir/deep/c.log link z.log'],
        [{ order: 'post' }, 'a.txt dangling dir/b.txt dir/deep/c.log dir/deep dir link z.log'],
        [{ order: 'breadth' }, 'a.txt dangling dir link z.log dir/b.txt dir/deep dir/deep/c.log'],
        [{ depth: 1, kinds: ['directory', 'symlink'] }, 'dangling dir link'],
        [{ followLinks: true, kinds: ['file'], depth: 2 }, 'a.txt dir/b.txt link/b.txt z.log'],
        [{ minSize: 3, maxSize: 5 }, 'a.txt dir/b.txt'],
        [{ maxSize: 0 }, 'dir/deep/c.log'],
        [{ skip: (path, kind) => kind === 'symlink' || path.name === 'dir' }, 'a.txt z.log'],
      ]
      for (const [options, found] of walks) expect(await walked(root, options)).to.equal(found)
      await at('dir/up').symlinkTo('..')
      await rejects(walked(root, { followLinks: true }), { code: 'ELOOP' })
      await rejects(walked(root, { order: 'breath' as never }), /breadth/)
      await rejects(walked(root, { depth: -1 }), /count of levels/)
      await rejects(walked(root, { kinds: ['files'], dept: 1 } as never), /mean "depth"[^]*mean "file"/)
      await rejects(walked(root, { kinds: 'file' as never }), /are an array/)
      await rejects(walked(root, { minSize: NaN }), /count of bytes/)
    })
  })
}
