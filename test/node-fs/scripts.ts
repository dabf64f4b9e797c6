import { constants } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Caller } from './subjects.js'

/** `call` records each result or error, and gives undefined for an error. `at` makes a path in the fixture. */
export type Script = (
  call: Caller,
  at: (path: string) => string,
  note: (value: unknown) => void,
) => Promise<unknown>

const recursive = { recursive: true }

/** Scripts that use descriptors, which the promises have no form for. */
export const DESCRIPTOR_SCRIPTS: Record<string, Script> = {
  async 'reads at the position or at an offset'(call, at, note) {
    const fd = await call('open', at('file'))
    const buffer = Buffer.alloc(8, '.')
    for (const args of [
      [0, 3, null],
      [3, 2, 8],
      [5, 3, -1],
      [{ length: 2, position: 1n }],
      [0, 8, 100],
      [0, 0, 0],
      [4, 8, 0],
    ]) {
      await call('read', fd, buffer, ...args)
      note(buffer)
    }
    await call('readv', fd, [buffer.subarray(0, 2), buffer.subarray(4)], 1)
    note(buffer)
    await call('readFile', fd, 'utf8')
    await call('write', fd, 'x')
    await call('ftruncate', fd)
    await call('close', fd)
    for (const name of ['close', 'fstat', 'fsync']) await call(name, fd)
  },
  async 'writes in the middle, at the end and past it'(call, at) {
    const fd = await call('open', at('file'), 'r+')
    await call('write', fd, 'AB')
    await call('write', fd, Buffer.from('0123456'), 2, 3, 11)
    await call('write', fd, '4344', null, 'hex')
    await call('write', fd, new Uint16Array([0x4142]), { position: 20 })
    await call('writev', fd, [Buffer.from('v'), Buffer.from('w')])
    await call('writeFile', fd, 'Z')
    await call('readFile', at('file'))
    await call('ftruncate', fd, 30)
    await call('fchmod', fd, '600')
    await call('fstat', fd)
    await call('fsync', fd)
    await call('close', fd)
  },
  async 'appends whatever the position'(call, at) {
    const fd = await call('open', at('file'), 'a')
    await call('write', fd, 'one', 0)
    await call('appendFile', at('file'), 'two')
    await call('appendFile', fd, 'three')
    await call('read', fd, Buffer.alloc(1), 0, 1, 0)
    await call('close', fd)
  },
  async 'follows an open file through renames and removal'(call, at, note) {
    const fd = await call('open', at('to-sub/deep'), 'a+')
    await call('rename', at('dir'), at('moved'))
    await call('write', fd, 'after the move')
    await call('rename', at('moved/sub/deep'), at('file'))
    await call('readFile', at('file'))
    await call('rename', at('moved/inner'), at('file'))
    await call('write', fd, ', and nameless')
    const other = await call('open', at('file'))
    await call('unlink', at('file'))
    await call('readFile', other)
    const buffer = Buffer.alloc(60)
    await call('read', fd, buffer, 0, 60, 0)
    note(buffer)
    for (const opened of [fd, other]) await call('close', opened)
  },
  async 'fills a file that was made read-only'(call, at) {
    const fd = await call('open', at('new'), 'wx', 0o444)
    await call('write', fd, 'text')
    await call('write', fd, 'n', 0)
    await call('close', fd)
  },
  async 'takes flags as numbers'(call, at) {
    const { O_RDONLY, O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW, O_DIRECTORY } = constants
    for (const flags of [
      O_RDONLY | O_DIRECTORY,
      O_NOFOLLOW,
      O_WRONLY,
      O_WRONLY | O_CREAT | O_EXCL,
      O_CREAT,
      'q',
    ]) {
      for (const name of ['file', 'dir', 'to-file', 'new']) {
        const fd = await call('open', at(name), flags)
        if (fd !== undefined) await call('close', fd)
      }
    }
  },
}

export const SCRIPTS: Record<string, Script> = {
  async 'encodes and decodes'(call, at) {
    await call('writeFile', at('a'), 'héllo', 'latin1')
    await call('appendFile', at('a'), 'AAEC', { encoding: 'base64' })
    await call('writeFile', at('b'), new DataView(new Uint8Array([1, 2, 3, 4]).buffer, 1, 2))
    for (const options of ['hex', 'utf8', { encoding: 'latin1' }, null, {}, 'klingon'])
      await call('readFile', at('a'), options)
    await call('readdir', at('dir'), 'buffer')
    await call('readlink', at('to-sub'), 'hex')
    await call('realpath', at('to-sub'), { encoding: 'buffer' })
  },
  async 'takes Buffers and URLs as paths'(call, at) {
    await call('writeFile', pathToFileURL(at('a b#c')), 'by URL')
    await call('readFile', Buffer.from(at('a b#c')))
    const raw = Buffer.concat([Buffer.from(at('empty/')), Buffer.of(0xff)])
    await call('writeFile', raw, 'not UTF-8')
    await call('readdir', at('empty'), 'buffer')
    await call('rm', at('empty'), recursive)
  },
  async 'refuses bad arguments'(call, at) {
    for (const path of ['', at('a\0b'), {}, undefined, new URL('https://example.com/')]) {
      await call('stat', path)
      await call('exists', path)
    }
    await call('writeFile', at('file'), 5)
    await call('writeFile', at('file'), 'x', { flag: 'q' })
    await call('chmod', at('file'), 'rwx')
    await call('utimes', at('file'), 'never', 0)
    await call('truncate', at('file'), 1.5)
    await call('access', at('file'), 8)
  },
  async 'honours flags'(call, at) {
    for (const flag of ['wx', 'r+', 'a', 'ax', 'r', 'w+']) {
      for (const name of ['file', `new-${flag}`]) await call('writeFile', at(name), flag, { flag })
      await call('readFile', at('file'))
    }
    await call('readFile', at('made'), { flag: 'a+' })
    await call('copyFile', at('file'), at('dir/inner'), constants.COPYFILE_EXCL)
    await call('copyFile', at('file'), at('to-file'))
  },
  async 'masks modes'(call, at) {
    await call('writeFile', at('a'), '', { mode: 0o777 })
    await call('writeFile', at('a'), 'kept', { mode: 0o600 })
    await call('appendFile', at('b'), 'b', { mode: '600' })
    await call('mkdir', at('c'), 0o772)
    await call('mkdir', at('d/e/f'), { recursive: true, mode: 0o700 })
    await call('copyFile', at('a'), at('file'))
    await call('writeFile', at('locked'), 'x', { mode: 0o444 })
    await call('copyFile', at('locked'), at('locked-copy'))
    for (const name of ['a', 'b', 'c']) {
      for (const mode of [constants.R_OK, constants.W_OK, constants.X_OK])
        await call('access', at(name), mode)
    }
    await call('chown', at('a'), -1, -1)
  },
  async 'keeps times'(call, at, note) {
    await call('utimes', at('to-file'), new Date(1_500_000_000_000), 1_600_000_000.25)
    await call('lutimes', at('to-file'), '5', '6')
    const { atime, mtimeMs } = await call('stat', at('file'))
    const big = await call('lstat', at('to-file'), { bigint: true })
    note([atime.toISOString(), Math.round(mtimeMs), big.mtimeMs, big.mtimeNs, big.size, big.mtime.getTime()])
  },
  async 'lists recursively'(call, at, note) {
    await call('unlink', at('loop'))
    await call('readdir', at('dir'), { withFileTypes: true })
    await call('readdir', at('dir/'), recursive)
    await call('readdir', at('dir'), { recursive: true, withFileTypes: true })
    for (const options of [undefined, recursive]) {
      const found: string[] = []
      for await (const entry of await call('opendir', at('dir'), options))
        found.push(`${entry.parentPath} ${entry.name} ${entry.isFile()}`)
      note(found.toSorted())
    }
    for (const name of ['file', 'new']) await call('opendir', at(name))
  },
  async 'makes temp directories'(call, at, note) {
    const made = await call('mkdtemp', at('tmp-'))
    note(made.replace(/\w{6}$/, 'XXXXXX'))
    await call('rename', made, at('was-temp'))
    await call('mkdtemp', at('new/tmp-'))
  },
  async 'copies trees'(call, at) {
    await call('symlink', '../file', at('dir/up'))
    await call('chmod', at('dir/sub'), 0o700)
    await call('cp', at('dir'), at('a/b'), recursive)
    await call('cp', at('dir'), at('verbatim'), { recursive: true, verbatimSymlinks: true })
    await call('cp', at('dir'), at('filtered'), { recursive: true, filter: (from) => !from.endsWith('sub') })
    await call('cp', at('to-file'), at('followed'), { dereference: true })
    await call('cp', at('dir/sub'), at('empty'), recursive)
    await call('cp', at('file'), at('empty/deep'), { force: false })
    await call('cp', at('file'), at('a/b/inner'))
  },
  async 'refuses copies that make no sense'(call, at) {
    await call('cp', at('file'), at('dir/inner'), { force: false, errorOnExist: true })
    await call('cp', at('dir'), at('new'))
    await call('cp', at('dir'), at('dir/sub/new'), recursive)
    await call('cp', at('dir'), at('file'), recursive)
    await call('cp', at('file'), at('dir'))
    await call('cp', at('file'), at('file'))
    await call('cp', at('new'), at('other'))
  },
  async 'removes trees without following links'(call, at) {
    await call('symlink', '../dir', at('empty/link'))
    await call('rm', at('empty'), recursive)
    await call('rm', at('new'), recursive)
    await call('rm', at('new'), { force: true })
  },
}
