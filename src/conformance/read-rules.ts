import { deepEqual, equal, ok } from 'node:assert/strict'
import { byName } from '../fs/walk.js'
import { ALL_BYTES, ODD_NAMES, refuses, type Rule } from './subject.js'

export const readRules: Rule[] = [
  {
    name: 'stat gives kind and size',
    async run({ fs, at }) {
      const file = await fs.stat(at('file.txt'))
      deepEqual([file?.kind, file?.size], ['file', 5])
      equal((await fs.lstat(at('blank.txt')))?.size, 0)
      equal((await fs.stat(at('dir/deep')))?.kind, 'directory')
      equal((await fs.lstat(at('.')))?.kind, 'directory')
    },
  },
  {
    name: 'stat gives undefined where nothing is',
    async run({ fs, at }) {
      for (const name of ['nothing', 'nothing/below', 'file.txt/below', 'di']) {
        deepEqual([await fs.stat(at(name)), await fs.lstat(at(name))], [undefined, undefined], name)
      }
    },
  },
  {
    name: 'stat gives modes, or leaves them out',
    async run({ fs, at, has }) {
      const modes = await Promise.all(
        ['file.txt', 'run.sh', 'dir'].map(async (name) => (await fs.stat(at(name)))?.mode),
      )
      deepEqual(modes, has('modes') ? [0o644, 0o755, 0o755] : [undefined, undefined, undefined])
    },
  },
  {
    name: 'list gives each entry once, with its kind',
    async run({ fs, at, has }) {
      deepEqual(
        (await fs.list(at('dir'))).toSorted(byName).map(({ name, kind }) => `${name} ${kind}`),
        ['deep directory', 'inner.txt file', ...(has('symlinks') ? ['up symlink'] : [])],
      )
    },
  },
  {
    name: 'list gives nothing for an empty directory',
    needs: ['emptyDirectories'],
    run: async ({ names }) => deepEqual(await names('empty'), []),
  },
  {
    name: 'list refuses a file and a missing directory',
    async run({ fs, at }) {
      await refuses('ENOTDIR', fs.list(at('file.txt')))
      await refuses('ENOENT', fs.list(at('nothing')))
    },
  },
  {
    name: 'odd names are listed and read like any other',
    async run({ names, text }) {
      deepEqual(await names('odd'), ODD_NAMES)
      for (const name of ODD_NAMES) equal(await text(`odd/${name}`), name)
    },
  },
  {
    name: 'readFile gives every byte, in a buffer of the caller’s own',
    async run({ fs, at, text }) {
      ok(ALL_BYTES.equals(await fs.readFile(at('bytes.bin'))))
      equal(await text('blank.txt'), '')
      ;(await fs.readFile(at('file.txt'))).fill(0)
      equal(await text('file.txt'), 'hello')
    },
  },
  {
    name: 'readInto fills the buffer from a position, up to the end',
    async run({ fs, at }) {
      const buffer = new Uint8Array(40_010).subarray(10)
      equal(await fs.readInto(at('bytes.bin'), buffer, 3), 40_000)
      ok(ALL_BYTES.subarray(3, 40_003).equals(buffer))
      equal(await fs.readInto(at('bytes.bin'), buffer, 69_990), 10)
      ok(ALL_BYTES.subarray(69_990).equals(buffer.subarray(0, 10)))
      equal(await fs.readInto(at('bytes.bin'), buffer, 70_000), 0)
      equal(await fs.readInto(at('bytes.bin'), buffer, 80_000), 0)
      equal(await fs.readInto(at('blank.txt'), buffer, 0), 0)
    },
  },
  {
    name: 'reading refuses a directory and a missing file',
    async run({ fs, at }) {
      for (const [name, code] of Object.entries({
        dir: 'EISDIR',
        nothing: 'ENOENT',
        'file.txt/below': 'ENOTDIR',
      })) {
        await refuses(code, fs.readFile(at(name)))
        await refuses(code, fs.readInto(at(name), new Uint8Array(1), 0))
      }
    },
  },
  {
    name: 'realpath and readLink tell what is no link',
    async run({ fs, at }) {
      equal(String(await fs.realpath(at('dir/inner.txt'))), String(at('dir/inner.txt')))
      await refuses('ENOENT', fs.realpath(at('nothing')))
      await refuses('ENOTDIR', fs.realpath(at('file.txt/below')))
      await refuses('EINVAL', fs.readLink(at('file.txt')))
      await refuses('ENOENT', fs.readLink(at('nothing')))
    },
  },
  {
    name: 'links are followed, except by lstat and readLink',
    needs: ['symlinks'],
    async run({ fs, at, text, names }) {
      deepEqual(
        [(await fs.stat(at('to-dir')))?.kind, (await fs.lstat(at('to-dir')))?.kind],
        ['directory', 'symlink'],
      )
      equal(await fs.readLink(at('to-file')), 'file.txt')
      equal(await text('to-file'), 'hello')
      equal(await text('to-dir/up'), 'hello')
      deepEqual(await names('to-deep'), ['leaf.txt'])
      equal(String(await fs.realpath(at('to-deep/leaf.txt'))), String(at('dir/deep/leaf.txt')))
    },
  },
  {
    name: 'a dangling link is there, and leads to nothing',
    needs: ['symlinks'],
    async run({ fs, at }) {
      equal((await fs.lstat(at('dangling')))?.kind, 'symlink')
      equal(await fs.stat(at('dangling')), undefined)
      await refuses('ENOENT', fs.readFile(at('dangling')))
      await refuses('ENOENT', fs.realpath(at('dangling')))
    },
  },
  {
    name: 'a link loop is an error, not an absence',
    needs: ['symlinks'],
    async run({ fs, at }) {
      await refuses('ELOOP', fs.stat(at('loop')))
      await refuses('ELOOP', fs.lstat(at('loop/below')))
      await refuses('ELOOP', fs.readFile(at('loop')))
      await refuses('ELOOP', fs.realpath(at('loop')))
    },
  },
]
