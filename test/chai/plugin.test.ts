import assert from 'node:assert/strict'
import { join, relative } from 'node:path'
import { describe, it } from 'node:test'
import { pathToFileURL } from 'node:url'
import { AssertionError, expect, use } from 'chai'
import chaiFiles from '../../src/chai.js'
import { fsError } from '../../src/fs/fs-error.js'
import { FsPath, memoryFs, type FileSystem } from '../../src/index.js'
import { scratch, writeFiles } from '../harness/scratch.js'

use(chaiFiles)

const memory = memoryFs()
const at = (path: string, fs = memory) => new FsPath(fs, `/${path}`)
for (const directory of ['site', 'twin']) {
  await at(`${directory}/a.txt`).writeText('one\n')
  await at(`${directory}/lib/b.txt`).writeText('two\n')
}
await at('other/a.txt').writeText('uno\n')
await at('dangling').symlinkTo('nowhere')
await at('linked').symlinkTo('site/a.txt')
await at('loop').symlinkTo('loop')

const TREE = '- a.txt\n- lib:\n  - b.txt'
const denied = (path) => Promise.reject(fsError('EACCES', 'open', path))
const unreadable: FileSystem = { ...memory, sync: undefined, readFile: denied, readInto: denied }
const modeless: FileSystem = {
  ...memory,
  stat: async (path) => ({ ...(await memory.stat(path))!, mode: undefined }),
}

type Says = (to: Chai.Assertion) => Promise<void>

const TRUE: [string, Says, RegExp][] = [
  ['site/a.txt', (to) => to.be.a.file(), /should not be a file, but it is/],
  ['linked', (to) => to.be.a.file(), /should not be a file/],
  ['site', (to) => to.be.a.directory(), /should not be a directory/],
  ['site/a.txt', (to) => to.have.content('one\n'), /should not have this content/],
  ['site/a.txt', (to) => to.have.content(new TextEncoder().encode('one\n')), /should not have this content/],
  ['site/a.txt', (to) => to.have.permission(0o644), /should not have permission 0644/],
  ['site', (to) => to.have.tree(TREE), /should not have this tree/],
  ['site', (to) => to.include.tree('- a.txt'), /should not include this tree/],
  ['site', (to) => to.contain.tree('- a.txt'), /should not include this tree/],
  ['site', (to) => to.have.sameFilesAs(at('twin')), /should not have the same files as "\/twin"/],
]

const FALSE: [string, Says, RegExp][] = [
  ['site', (to) => to.be.a.file(), /"\/site" in "memory" fs is a directory, expected a file/],
  ['site/a.tx', (to) => to.be.a.file(), /does not exist.*Did you mean "a.txt"/s],
  ['site/a.txt', (to) => to.be.a.directory(), /is a file, expected a directory/],
  ['site/a.txt', (to) => to.have.content('two\n'), /differs from the expected content.*two.*one/s],
  ['site/a.txt', (to) => to.have.permission(0o755), /permission is 0644, expected 0755/],
  ['site', (to) => to.have.tree('- a.txt'), /\+ lib\/ +unexpected/],
  ['site', (to) => to.include.tree('- c.txt'), /- c.txt +missing/],
  ['site', (to) => to.have.sameFilesAs(at('other')), /differs from "\/other".* in 2 places/],
]

const NEEDS_A_PATH: Says[] = [
  (to) => to.have.content('x'),
  (to) => to.have.permission(0o600),
  (to) => to.have.tree('- x'),
  (to) => to.include.tree('- x'),
  (to) => to.have.sameFilesAs(at('site')),
]

const UNDECIDED: [unknown, Says, RegExp][] = [
  ...NEEDS_A_PATH.map((says): [unknown, Says, RegExp] => [at('missing'), says, /does not exist/]),
  ...[...NEEDS_A_PATH, (to) => to.be.a.file(), (to) => to.be.a.directory()].flatMap(
    (says): [unknown, Says, RegExp][] => [
      [at('dangling'), says, /dangling symlink/],
      [at('dangling/x'), says, /dangling symlink/],
      [at('loop'), says, /ELOOP/],
      [undefined, says, /undefined is not a path/],
    ],
  ),
  [at('site'), (to) => to.have.content('x'), /is a directory/],
  [at('site/a.txt'), (to) => to.have.tree('- x'), /is a file/],
  [at('site'), (to) => to.have.sameFilesAs(at('missing')), /does not exist/],
  [at('site'), (to) => to.have.sameFilesAs(at('site')), /proves nothing/],
  [at('site'), (to) => to.have.tree('- [a'), /not valid YAML/],
  [at('site'), (to) => to.include.tree(''), /tree is empty/],
  [at('site/a.txt', unreadable), (to) => to.have.content('of another length'), /EACCES/],
  [at('site', unreadable), (to) => to.include.tree('- a.txt: "two\\n"'), /cannot be read/],
  [at('site', unreadable), (to) => to.have.sameFilesAs(at('twin')), /cannot be read/],
  [at('site/a.txt', modeless), (to) => to.have.permission(0o600), /ENOTSUP/],
  [at('site/a.txt'), (to) => to.have.permission('644' as never), /takes a number/],
  [at('site/a.txt'), (to) => to.have.content(/one/ as never), /takes a string or bytes/],
  [at('site/a.txt'), (to) => (to.include as unknown as Chai.Assertion).content('on'), /compares the whole/],
  ['a.txt/', (to) => to.be.a.file(), /ends in a separator/],
]

describe('the chai plugin', () => {
  it('does not deny a mode whose 0o was forgotten', async () => {
    await assert.rejects(expect(at('site')).not.to.have.permission(755), /Write 0o755/)
    await expect(at('site')).not.to.have.permission(0o1755)
  })

  for (const [path, says, message] of TRUE) {
    it(`holds, and cannot be denied: ${path} ${String(says)}`, async () => {
      await says(expect(at(path)).to)
      await assert.rejects(says(expect(at(path)).not.to), { name: 'AssertionError', message })
    })
  }

  for (const [path, says, message] of FALSE) {
    it(`fails, and can be denied: ${path} ${String(says)}`, async () => {
      await assert.rejects(says(expect(at(path)).to), { name: 'AssertionError', message })
      await says(expect(at(path)).not.to)
    })
  }

  for (const [subject, says, message] of UNDECIDED) {
    it(`fails either way: ${String(subject)} ${String(says)}`, async () => {
      await assert.rejects(says(expect(subject).to), { message })
      await assert.rejects(says(expect(subject).not.to), { message })
    })
  }

  it('takes a string for the disk', async () => {
    const directory = writeFiles(scratch(), { 'a.txt': 'uno\n' })
    await expect(join(directory, 'a.txt')).to.have.content('uno\n')
    await expect(relative('.', directory)).to.have.sameFilesAs(at('other'))
    await expect(at('site')).not.to.have.sameFilesAs(directory)
  })

  it("throws the host's error, with one diff and the caller's line", async () => {
    const error = await expect(at('site/a.txt'))
      .to.have.content('two\n')
      .catch((thrown) => thrown)
    expect(error).to.be.instanceOf(AssertionError).and.not.to.have.any.keys('actual', 'expected')
    expect(error.stack.match(/^ +at .*/m)[0]).to.include('plugin.test.ts')
  })

  it('puts a custom message first', async () => {
    await assert.rejects(expect(at('site'), 'the page').to.be.a.file(), { message: /^the page: "\/site"/ })
    await assert.rejects(expect(at('site')).to.be.a.file('the page'), { message: /^the page: / })
    await assert.rejects(expect(at('site')).not.to.have.tree(TREE, 'stale'), { message: /^stale: / })
  })

  it('prints a long actual tree, having no report to attach it to', async () => {
    for (let index = 0; index < 60; index++) await at(`many/${index}.txt`).writeText('')
    await assert.rejects(expect(at('many')).to.have.tree('- x'), { message: /actual-tree.yaml:\n.*- 9.txt/s })
  })

  it("leaves chai's own words alone", () => {
    expect('text').to.be.a('string').and.include('ex')
  })
})

it('.not tries the other readings of a missing path', async () => {
  const directory = scratch()
  writeFiles(directory, { 'a.map': '' })
  await assert.rejects(expect(join(directory, '*.map')).not.to.be.a.file(), /as a glob, it finds:\s+.*a\.map/)
  await assert.rejects(expect(at('site/*.txt')).not.to.be.a.file(), /as a glob, it finds:\s+\/site\/a\.txt/)
  await assert.rejects(expect(at('site/l*')).not.to.be.a.directory(), AssertionError)
  await assert.rejects(expect(pathToFileURL(join(directory, 'a.map')).href).not.to.be.a.file(), /as a URL/)
  await expect(at('site/l*')).not.to.be.a.file()
  await expect(at('site/*.map')).not.to.be.a.file()
  await expect(at(String.raw`site/<regexp:\*/>.txt`)).not.to.be.a.file()
})
