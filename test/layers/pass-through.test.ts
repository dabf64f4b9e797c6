import { rejects } from 'node:assert/strict'
import * as nodeFs from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { basePath, cacheOnRead, filtered, FsPath, memoryFs, osFs, readOnly } from '../../src/index.js'
import { scratch } from '../harness/scratch.js'
import { contents, fill, rootOf } from './helpers.js'
import { intercepted, posix, remote, STACKS, windowsFs } from './stacks.js'

describe('basePath', () => {
  async function site() {
    const outer = await fill(new FsPath(osFs(), scratch()), { outside: 'outside', 'site/page': 'page' })
    return { outer, view: rootOf(basePath(nodeFs, outer.join('site').path)) }
  }

  it('refuses links that lead out, and can remove them', async () => {
    const { outer, view } = await site()
    await fill(outer.join('site'), {
      a: '-> ../outside',
      b: `-> ${outer.toString()}/outside`,
      c: `-> ${outer.toString()}/site2`,
    })
    await fill(view, { d: '-> ../outside', e: '-> /../outside' })
    for (const link of ['a', 'b', 'c', 'd', 'e'].map((name) => view.join(name))) {
      const message = new RegExp(`a symlink leads out of the base path, \\w+ '/${link.name}'`)
      for (const attempt of [
        () => link.exists(),
        () => link.readText(),
        () => link.writeText(''),
        () => link.chmod(0),
      ])
        await rejects(attempt, { code: 'EACCES', message })
      await link.remove()
    }
    expect(await contents(outer)).to.deep.equal({ outside: 'outside', 'site/page': 'page' })
    expect(await view.join('../outside').exists()).to.equal(false)
  })

  it('keeps an absolute link true on both sides', async () => {
    const { outer, view } = await site()
    await outer.join('site/before').symlinkTo(outer.join('site/page'))
    await view.join('through').symlinkTo('/page')
    expect(await contents(view)).to.deep.equal({ page: 'page', before: '-> /page', through: '-> /page' })
    expect([await view.join('before').readText(), await outer.join('site/through').readText()]).to.deep.equal(
      ['page', 'page'],
    )
  })

  it('shows its own paths in errors', async () => {
    const { view } = await site()
    await rejects(view.join('no').readText(), {
      path: '/no',
      message: "ENOENT: no such file or directory, open '/no'",
    })
    await rejects(view.fs.rename(posix('/no'), posix('/to')), {
      dest: '/to',
      message: /, rename '\/no' -> '\/to'$/,
    })
  })

  it('keeps its root, and makes it when it is missing', async () => {
    const fs = memoryFs()
    const view = rootOf(basePath(fs, 'new'))
    await view.join('a').writeText('a')
    await rejects(view.fs.rmdir(view.path), { code: 'EBUSY' })
    await rejects(view.fs.rename(view.path, posix('/b')), { code: 'EBUSY' })
    expect(await contents(rootOf(fs))).to.deep.equal({ 'new/a': 'a' })
  })

  it('takes a link for its directory, and a relative one from the working directory', async () => {
    const { outer } = await site()
    await outer.join('alias').symlinkTo('site')
    expect((await rootOf(basePath(osFs(), outer.join('alias').path)).lstat()).kind).to.equal('directory')
    const fs = basePath(osFs(), 'src')
    expect(fs).to.include({ flavor: 'posix', mirrorsDisk: false })
    expect(await new FsPath(fs, '/index.ts').isFile()).to.equal(true)
    expect(() => basePath(osFs(), undefined as never)).to.throw('needs a directory')
  })

  it('lets no backslash lead out on Windows', async () => {
    const fs = windowsFs()
    await fill(new FsPath(fs, 'C:\\'), { outside: '', 'site/page': '' })
    const view = rootOf(basePath(fs, 'C:\\site'))
    await rejects(view.join('..\\outside').readText(), { code: 'EINVAL' })
    await view.join('link').symlinkTo('..\\outside')
    await rejects(view.join('link').readText(), { code: 'EACCES' })
  })
})

describe('filtered', () => {
  const FILES = { 'a.txt': 'a', 'b.txt': 'b', 'key.pem': 'key', 'dir/c.txt': 'c', 'dir/key.pem': 'key' }
  async function texts(more = {}, regexp = /\.txt$/) {
    const all = await fill(rootOf(memoryFs()), { ...FILES, ...more })
    return { all, view: rootOf(filtered(all.fs, regexp)) }
  }

  it('answers alike each time under a stateful pattern, and leaves it as it was', async () => {
    for (const regexp of [/\.txt$/g, /\w\.txt/y]) {
      regexp.lastIndex = 3
      const { view } = await texts({}, regexp)
      expect(await contents(view)).to.have.keys('a.txt', 'b.txt', 'dir/c.txt')
      expect(regexp.lastIndex).to.equal(3)
    }
    expect(() => filtered(memoryFs(), '*.txt' as never)).to.throw('needs a regular expression')
  })

  it('makes nothing that it would hide', async () => {
    const { all, view } = await texts()
    const [text, key, fresh] = ['a.txt', 'key.pem', 'new.pem'].map((name) => view.join(name))
    for (const path of [key, fresh]) {
      for (const attempt of [
        () => path.writeText(''),
        () => text.moveTo(path),
        () => path.hardLinkTo(text),
        () => path.symlinkTo('a.txt'),
      ])
        await rejects(attempt, { code: 'EPERM', message: /the filter \/\\\.txt\$\// })
    }
    await rejects(key.mkdir(), /hides is in the way/)
    expect(await contents(all)).to.deep.equal(FILES)
  })

  it('takes a link to a hidden file for dangling, and lets a link to a directory pass', async () => {
    const { view } = await texts({ 'key.txt': '-> key.pem', alias: '-> a.txt', folder: '-> dir' })
    expect((await view.list()).map(({ name }) => name)).to.deep.equal([
      'a.txt',
      'b.txt',
      'dir',
      'folder',
      'key.txt',
    ])
    await rejects(view.join('key.txt').readText(), { code: 'ENOENT' })
    await rejects(view.join('key.txt').writeText(''), { code: 'EPERM' })
    await view.join('second').symlinkTo('folder')
    expect(await contents(view.join('second'))).to.deep.equal({ 'c.txt': 'c' })
  })

  it('loses no hidden file with its directory', async () => {
    const { all, view } = await texts()
    await view.join('dir').moveTo('/moved')
    await rejects(view.join('moved').remove(), {
      code: 'ENOTEMPTY',
      message: /holds files that the filter .* hides/,
    })
    await view.join('empty').mkdir()
    await rejects(view.fs.rename(posix('/empty'), posix('/moved')), { code: 'ENOTEMPTY' })
    expect(await contents(all.join('moved'))).to.deep.equal({ 'key.pem': 'key' })
  })

  it('goes by the stored spelling where case is overlooked', async () => {
    const fs = windowsFs()
    await new FsPath(fs, 'C:\\A.TXT').writeText('')
    expect(await new FsPath(filtered(fs, /\.txt$/), 'C:\\a.txt').exists()).to.equal(false)
  })
})

describe('cacheOnRead', () => {
  async function cached(ttl: number) {
    const [base, cache] = [
      await fill(rootOf(memoryFs()), { 'd/a': 'old', link: '-> d/a' }),
      rootOf(memoryFs()),
    ]
    const calls: string[] = []
    const counted = intercepted(base.fs, (name, args) => (calls.push(name), args))
    const view = rootOf(cacheOnRead(counted, cache.fs, { ttl }))
    return { base, cache, calls, view, file: view.join('d/a') }
  }

  it('asks nothing of the base within the ttl, and reads afresh after it', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] })
    const { base, cache, calls, view, file } = await cached(1000)
    await view.join('link').readText()
    expect(await contents(cache)).to.deep.equal({ 'd/a': 'old' })
    await base.join('d/a').writeText('newer')
    calls.length = 0
    t.mock.timers.tick(999)
    expect([
      await file.readText(),
      await view.join('link').readText(),
      (await file.stat()).size,
    ]).to.deep.equal(['old', 'old', 3])
    expect(calls).to.deep.equal([])
    t.mock.timers.tick(1)
    expect(await view.join('link').readText()).to.equal('newer')
  })

  it('keeps a copy for ever with ttl 0, until it is refreshed through any layer', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] })
    const { base, view, file } = await cached(0)
    await file.readText()
    await base.join('d/a').writeText('new')
    t.mock.timers.tick(1e12)
    expect(await file.readText()).to.equal('old')
    readOnly(STACKS['all five'](view.fs)).refresh?.()
    expect(await file.readText()).to.equal('new')
  })

  it('writes to both', async () => {
    const { base, cache, view, file } = await cached(0)
    await view.join('link').writeText('new')
    await file.appendText('er')
    for (const side of [base, cache]) expect(await side.join('d/a').readText()).to.equal('newer')
    await file.remove()
    expect(await contents(cache)).to.deep.equal({})
  })

  it('does not append to a copy that is out of date', async () => {
    const { base, file } = await cached(0)
    await file.readText()
    await base.join('d/a').writeText('changed')
    await file.appendText('!')
    expect(await file.readText()).to.equal('changed!')
  })

  it('trusts nothing that it did not put in the cache, and survives its emptying', async () => {
    const { cache, file } = await cached(0)
    await cache.join('d/a').writeText('planted')
    expect(await file.readText()).to.equal('old')
    await cache.join('d').remove()
    expect(await file.readText()).to.equal('old')
  })

  it('gives whole files to reads that overlap', async () => {
    const text = 'abcdefg'.repeat(400_000)
    const base = await fill(rootOf(memoryFs()), { big: text })
    const file = new FsPath(cacheOnRead(remote(base.fs), memoryFs()), '/big')
    const reads = [...(await Promise.all([file.readText(), file.readText()])), await file.readText()]
    expect(reads.map((read) => read === text)).to.deep.equal([true, true, true])
  })

  it('refuses a bad ttl, and a cache that would overwrite files', () => {
    for (const options of [{ ttl: -1 }, { ttl: '5s' }, { tll: 5 }, 5000])
      expect(() => cacheOnRead(osFs(), memoryFs(), options as never)).to.throw('{ ttl }')
    expect(() => cacheOnRead(memoryFs(), osFs())).to.throw('basePath')
  })
})

describe('every layer', () => {
  for (const [name, stack] of Object.entries({ ...STACKS, readOnly })) {
    it(`${name} passes on refresh and close, and has sync only where that is beneath`, async () => {
      const heard: string[] = []
      const fs = stack({
        ...remote(memoryFs()),
        refresh: () => heard.push('refresh'),
        close: async () => void heard.push('close'),
      })
      fs.refresh?.()
      await fs.close?.()
      expect([heard, fs.sync]).to.deep.equal([['refresh', 'close'], undefined])
      expect(stack(memoryFs()).sync?.list(posix('/'))).to.deep.equal([])
    })
  }
})
