import { rejects } from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { memfs } from 'memfs'
import { WRITE_OPERATIONS } from '../../src/fs/file-system.js'
import { basePath, copyOnWrite, filtered, FsPath, memoryFs, osFs } from '../../src/index.js'
import { isRoot, scratch } from '../harness/scratch.js'
import { contents, fill, rootOf } from './helpers.js'
import { intercepted, posix, remote, scratchFs, windowsFs } from './stacks.js'

/** A directory of the disk, and the same through a layer that fails the test if it writes there. */
async function project(entries: Record<string, string>, overlay = memoryFs()) {
  const disk = await fill(new FsPath(osFs(), scratch()), entries)
  const watched = intercepted(osFs(), (name, args) => {
    expect(WRITE_OPERATIONS).not.to.include(name)
    return args
  })
  const view = new FsPath(copyOnWrite(watched, overlay), disk.path)
  return { disk, view, overlay, at: (name: string) => view.join(name) }
}

describe('copyOnWrite', () => {
  it('follows links from either side to either side', async () => {
    const { disk, view, at } = await project({ 'dir/old': 'old', 'to-new': '-> dir/new' })
    await disk.join('absolute').symlinkTo(disk.join('dir'))
    await at('to-old').symlinkTo(disk.join('dir/old'))
    await at('to-old').appendText('er')
    await at('to-new').writeText('new')
    await at('absolute/more').writeText('more')
    expect(await contents(view.join('dir'))).to.deep.equal({ old: 'older', new: 'new', more: 'more' })
  })

  it('renames a directory without copying what it holds', async () => {
    const { view, at, overlay } = await project({ 'a/gone': '', 'a/deep/kept': 'kept' })
    await at('a/gone').remove()
    await at('a').moveTo(at('b'))
    await at('a').mkdir()
    expect(await contents(view)).to.deep.equal({ 'b/deep/kept': 'kept' })
    expect(await contents(rootOf(overlay))).to.deep.equal({})
  })

  it('keeps the times, owner and identity of what it copies', async () => {
    const { disk, at } = await project({ 'dir/file': 'text' })
    if (isRoot) await disk.join('dir/file').chown(12, 34)
    for (const name of ['dir/file', 'dir']) await disk.join(name).setTimes(5000)
    const facts = async (name: string) => {
      const { mtimeMs = 0, uid, gid, dev, ino } = await at(name).stat()
      return [Math.round(mtimeMs), uid, gid, dev, ino]
    }
    const before = [await facts('dir'), await facts('dir/file')]
    await at('dir/file').chmod(0o600)
    expect([await facts('dir'), await facts('dir/file')]).to.deep.equal(before)
    await at('dir/file').remove()
    expect((await at('dir').stat()).mtimeMs).to.be.above(6000)
  })

  it('keeps the names of a hard-linked file together', async () => {
    const { disk, view, at } = await project({ a: 'old' })
    await disk.join('b').hardLinkTo(disk.join('a'))
    await at('a').writeText('new')
    await at('a').remove()
    expect(await contents(view)).to.deep.equal({ b: 'new' })
    expect((await at('b').stat()).nlink).to.equal(1)
    expect((await rootOf(view.fs).list()).map(({ name }) => name).join()).not.to.include('hard-links')
  })

  it('copies a file of several chunks', async () => {
    const text = 'abcdefg'.repeat(400_000)
    const { at } = await project({ big: text })
    await at('big').appendText('!')
    expect((await at('big').readText()) === `${text}!`).to.equal(true)
  })

  it('still shows the original after a copy that failed', async () => {
    const full = intercepted(memoryFs(), (name, args) => {
      if (name === 'appendFile') throw new Error('The overlay is full')
      return args
    })
    const { at } = await project({ big: 'x'.repeat(2_000_000) }, full)
    await rejects(at('big').chmod(0o600), /full/)
    expect(await at('big').stat()).to.include({ size: 2_000_000, mode: 0o644 })
  })

  it('moves and removes a named pipe', { skip: process.platform === 'win32' }, async () => {
    const { disk, at } = await project({})
    execFileSync('mkfifo', [disk.join('pipe').toString()])
    await at('pipe').moveTo(at('moved'))
    await rejects(at('moved').readText(), /named pipe/)
    await rejects(at('moved').chmod(0o600), { code: 'ENOTSUP' })
    await at('moved').remove()
    expect(await at('.').list()).to.deep.equal([])
  })

  it('obeys modes as the disk does', { skip: isRoot }, async () => {
    const { disk, at } = await project({ 'locked/open': 'a', 'locked/fixed': 'b' })
    await disk.join('locked/fixed').chmod(0o444)
    await disk.join('locked').chmod(0o555)
    await at('locked/open').appendText('!')
    for (const name of ['fixed', 'new']) await rejects(at(`locked/${name}`).writeText(''), { code: 'EACCES' })
    await rejects(at('locked/fixed').remove(), { code: 'EACCES' })
    expect(await contents(at('locked'))).to.deep.equal({ open: 'a!', fixed: 'b' })
  })

  it('shows what the overlay held already, and later changes to the base', async () => {
    const [base, overlay] = [memfs({ '/d/a': 'base', '/d/b': 'base' }), memfs({ '/d/a': 'overlay' })]
    const view = rootOf(copyOnWrite(base.fs, overlay.vol))
    base.fs.writeFileSync('/d/c', 'later')
    expect(await contents(view)).to.deep.equal({ 'd/a': 'overlay', 'd/b': 'base', 'd/c': 'later' })
    await view.join('d/a').remove()
    expect(await view.join('d/a').exists()).to.equal(false)
  })

  it('takes any spelling of a Windows path for the same file', async () => {
    const [base, overlay] = [windowsFs(), memoryFs()]
    await fill(new FsPath(base, 'C:\\App'), {
      'Read.me': 'a',
      'Old.txt': '',
      'lower.txt': 'b',
      'Dir/gone': '',
    })
    const fs = copyOnWrite(base, overlay)
    await new FsPath(fs, 'c:\\APP\\read.ME').appendText('!')
    await new FsPath(fs, 'C:\\app\\OLD.TXT').remove()
    const app = new FsPath(fs, 'C:\\App')
    await fs.rename(app.join('lower.txt').path, app.join('LOWER.txt').path)
    await app.join('Dir').remove()
    await app.join('DIR').mkdir()
    await new FsPath(fs, 'C:\\app\\Fresh').writeText('c')
    await new FsPath(fs, 'C:\\app\\FRESH').appendText('!')
    await new FsPath(fs, 'C:\\app\\lower.TXT').appendText('!')
    const expected = { 'Read.me': 'a!', 'LOWER.txt': 'b!', Fresh: 'c!' }
    expect(await contents(new FsPath(fs, 'C:\\App'))).to.deep.equal(expected)
    expect(await contents(new FsPath(overlay, '/C/App'))).to.deep.equal(expected)
  })

  it('names the paths that it was given in errors', async () => {
    const { at, view } = await project({ 'a/file': '' })
    await at('a').moveTo(at('b'))
    await rejects(view.fs.mkdir(at('b/file').path), { path: at('b/file').toString() })
  })

  it('refuses an overlay that is the base', () => {
    expect(() => copyOnWrite(osFs(), osFs())).to.throw('same storage')
    expect(() => copyOnWrite(filtered(osFs(), /a/), osFs())).to.throw('same storage')
    expect(() => copyOnWrite(osFs(), memoryFs as never)).to.throw('The overlay of copyOnWrite must be')
  })

  it('has the traits that clean-up and the guards go by', () => {
    const fs = copyOnWrite(osFs(), memoryFs())
    expect(fs).to.include({ name: 'copyOnWrite(os, memory)', volatile: true, mirrorsDisk: true })
    expect([fs.locate, copyOnWrite(osFs(), scratchFs()).volatile]).to.deep.equal([undefined, undefined])
    expect(copyOnWrite(osFs(), remote(memoryFs())).sync).to.equal(undefined)
    expect(basePath(fs, '.').locate?.(posix('/')).fs).to.equal(fs)
  })
})
