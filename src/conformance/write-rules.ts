import { deepEqual, equal, ok } from 'node:assert/strict'
import { ALL_BYTES, bytes, refuses, type Rule } from './subject.js'

const MAY_2024 = Date.UTC(2024, 4, 1, 10)

export const writeRules: Rule[] = [
  {
    name: 'writeFile makes a file, replaces one, and keeps no hold on the bytes',
    async run({ fs, at, text, names }) {
      const given = Buffer.from(ALL_BYTES)
      await fs.writeFile(at('dir/new.bin'), given)
      given.fill(0)
      ok(ALL_BYTES.equals(await fs.readFile(at('dir/new.bin'))))
      ok((await names('dir')).includes('new.bin'))
      await fs.writeFile(at('file.txt'), bytes('hi'))
      equal(await text('file.txt'), 'hi')
    },
  },
  {
    name: 'writeFile refuses a directory, a missing parent and, when exclusive, anything',
    async run({ fs, at, text }) {
      await refuses('EISDIR', fs.writeFile(at('dir'), bytes('x')))
      await refuses('ENOENT', fs.writeFile(at('nothing/new'), bytes('x')))
      await refuses('ENOTDIR', fs.writeFile(at('file.txt/new'), bytes('x')))
      await refuses('EEXIST', fs.writeFile(at('file.txt'), bytes('x'), { exclusive: true }))
      await refuses('EEXIST', fs.writeFile(at('dir'), bytes('x'), { exclusive: true }))
      equal(await text('file.txt'), 'hello')
    },
  },
  {
    name: 'appendFile adds to a file, or makes it',
    async run({ fs, at, text }) {
      await fs.appendFile(at('file.txt'), bytes(' there'))
      await fs.appendFile(at('new.txt'), bytes('new'))
      deepEqual([await text('file.txt'), await text('new.txt')], ['hello there', 'new'])
      await refuses('EISDIR', fs.appendFile(at('dir'), bytes('x')))
    },
  },
  {
    name: 'mkdir makes one level',
    async run({ fs, at, names }) {
      await fs.mkdir(at('new'))
      deepEqual(await names('new'), [])
      await refuses('EEXIST', fs.mkdir(at('dir')))
      await refuses('EEXIST', fs.mkdir(at('file.txt')))
      await refuses('ENOENT', fs.mkdir(at('nothing/new')))
      await refuses('ENOTDIR', fs.mkdir(at('file.txt/new')))
    },
  },
  {
    name: 'unlink removes a file, and its directory stays',
    async run({ fs, at, names }) {
      await fs.unlink(at('dir/deep/leaf.txt'))
      equal(await fs.lstat(at('dir/deep/leaf.txt')), undefined)
      deepEqual(await names('dir/deep'), [])
      await refuses('ENOENT', fs.unlink(at('dir/deep/leaf.txt')))
      await refuses('EISDIR', fs.unlink(at('dir')))
    },
  },
  {
    name: 'rmdir removes only an empty directory, and a new one of that name is empty',
    async run({ fs, at, names }) {
      await refuses('ENOTEMPTY', fs.rmdir(at('dir/deep')))
      await refuses('ENOTDIR', fs.rmdir(at('file.txt')))
      await refuses('ENOENT', fs.rmdir(at('nothing')))
      await fs.unlink(at('dir/deep/leaf.txt'))
      await fs.rmdir(at('dir/deep'))
      equal(await fs.lstat(at('dir/deep')), undefined)
      await fs.mkdir(at('dir/deep'))
      deepEqual(await names('dir/deep'), [])
    },
  },
  {
    name: 'rename moves a file, over another too',
    async run({ fs, at, text }) {
      await fs.rename(at('file.txt'), at('dir/moved.txt'))
      await fs.rename(at('dir/moved.txt'), at('dir/inner.txt'))
      await fs.rename(at('dir/inner.txt'), at('dir/inner.txt'))
      equal(await text('dir/inner.txt'), 'hello')
      deepEqual([await fs.lstat(at('file.txt')), await fs.lstat(at('dir/moved.txt'))], [undefined, undefined])
    },
  },
  {
    name: 'rename moves a directory with all that it holds, over an empty one too',
    async run({ fs, at, text }) {
      await fs.mkdir(at('vacant'))
      await fs.rename(at('dir'), at('moved'))
      await fs.rename(at('moved'), at('vacant'))
      equal(await text('vacant/deep/leaf.txt'), 'leaf')
      deepEqual([await fs.lstat(at('dir/deep')), await fs.lstat(at('moved'))], [undefined, undefined])
    },
  },
  {
    name: 'rename refuses what would lose data',
    async run({ fs, at, text }) {
      await refuses('ENOTEMPTY', fs.rename(at('odd'), at('dir')))
      await refuses('EISDIR', fs.rename(at('file.txt'), at('dir')))
      await refuses('ENOTDIR', fs.rename(at('dir'), at('file.txt')))
      await refuses('EINVAL', fs.rename(at('dir'), at('dir/deep/dir')))
      await refuses('ENOENT', fs.rename(at('nothing'), at('new')))
      await refuses('ENOENT', fs.rename(at('file.txt'), at('nothing/new')))
      deepEqual([await text('file.txt'), await text('dir/deep/leaf.txt')], ['hello', 'leaf'])
    },
  },
  {
    name: 'symlink stores its target as given',
    needs: ['symlinks'],
    async run({ fs, at, text }) {
      await fs.symlink('inner.txt', at('dir/new'))
      equal(await fs.readLink(at('dir/new')), 'inner.txt')
      equal(await text('dir/new'), 'inner')
      await refuses('EEXIST', fs.symlink('x', at('dangling')))
      await refuses('EEXIST', fs.mkdir(at('dangling')))
      await refuses('EEXIST', fs.writeFile(at('dangling'), bytes('x'), { exclusive: true }))
    },
  },
  {
    name: 'unlink, rmdir and rename act on a link, never on its target',
    needs: ['symlinks'],
    async run({ fs, at, text }) {
      await refuses('ENOTDIR', fs.rmdir(at('to-dir')))
      await fs.unlink(at('to-dir'))
      await fs.rename(at('to-file'), at('renamed'))
      equal(await fs.readLink(at('renamed')), 'file.txt')
      await fs.rename(at('blank.txt'), at('renamed'))
      deepEqual([await text('file.txt'), await text('dir/inner.txt')], ['hello', 'inner'])
    },
  },
  {
    name: 'writes go through links, dangling ones too',
    needs: ['symlinks'],
    async run({ fs, at, text }) {
      await fs.writeFile(at('to-file'), bytes('a'))
      await fs.writeFile(at('to-dir/new'), bytes('b'))
      await fs.writeFile(at('dangling'), bytes('c'))
      deepEqual([await text('file.txt'), await text('dir/new'), await text('nowhere')], ['a', 'b', 'c'])
      equal((await fs.lstat(at('to-file')))?.kind, 'symlink')
    },
  },
  {
    name: 'a hard link shares its bytes and outlives the first name',
    needs: ['hardLinks'],
    async run({ fs, at, text }) {
      await fs.link(at('file.txt'), at('twin'))
      await fs.appendFile(at('twin'), bytes('!'))
      equal(await text('file.txt'), 'hello!')
      await fs.unlink(at('file.txt'))
      equal(await text('twin'), 'hello!')
      await refuses('EEXIST', fs.link(at('twin'), at('blank.txt')))
    },
  },
  {
    name: 'new files are 0644 and directories 0755, unless told; overwriting keeps the mode',
    needs: ['modes'],
    async run({ fs, at, text }) {
      await fs.writeFile(at('a'), bytes('x'))
      await fs.appendFile(at('b'), bytes('x'))
      await fs.writeFile(at('c'), bytes('locked'), { mode: 0o444 })
      await fs.mkdir(at('d'))
      await fs.mkdir(at('e'), 0o777)
      await fs.writeFile(at('run.sh'), bytes('x'), { mode: 0o600 })
      const modes = await Promise.all(
        ['a', 'b', 'c', 'd', 'e', 'run.sh'].map(async (name) => (await fs.stat(at(name)))?.mode),
      )
      deepEqual(modes, [0o644, 0o644, 0o444, 0o755, 0o777, 0o755])
      equal(await text('c'), 'locked')
    },
  },
  {
    name: 'chmod sets every bit and keeps the content',
    needs: ['modes'],
    async run({ fs, at, text }) {
      await fs.chmod(at('file.txt'), 0o4750)
      await fs.chmod(at('dir'), 0o1777)
      deepEqual([(await fs.stat(at('file.txt')))?.mode, (await fs.stat(at('dir')))?.mode], [0o4750, 0o1777])
      deepEqual([await text('file.txt'), await text('dir/inner.txt')], ['hello', 'inner'])
      await refuses('ENOENT', fs.chmod(at('nothing'), 0o600))
    },
  },
  {
    name: 'setTimes sets mtime, which a write moves and chmod does not',
    needs: ['times'],
    async run({ fs, at, has }) {
      const mtime = async (): Promise<number> => Math.round((await fs.stat(at('file.txt')))?.mtimeMs ?? 0)
      await fs.setTimes(at('file.txt'), MAY_2024, MAY_2024)
      if (has('modes')) await fs.chmod(at('file.txt'), 0o600)
      equal(await mtime(), MAY_2024)
      await fs.appendFile(at('file.txt'), bytes('!'))
      ok((await mtime()) > MAY_2024)
      await refuses('ENOENT', fs.setTimes(at('nothing'), 0, 0))
    },
  },
  {
    name: 'chown takes the owner that a file has',
    needs: ['owners'],
    async run({ fs, at }) {
      const { uid = -1, gid = -1 } = (await fs.stat(at('file.txt'))) ?? {}
      await fs.chown(at('file.txt'), uid, gid)
      equal((await fs.stat(at('file.txt')))?.uid, uid)
      await refuses('ENOENT', fs.chown(at('nothing'), uid, gid))
    },
  },
  {
    name: 'what it cannot do fails with ENOTSUP',
    async run({ fs, at, has, text }) {
      if (!has('symlinks')) await refuses('ENOTSUP', fs.symlink('file.txt', at('new')))
      if (!has('hardLinks')) await refuses('ENOTSUP', fs.link(at('file.txt'), at('new')))
      if (!has('modes')) await refuses('ENOTSUP', fs.chmod(at('file.txt'), 0o600))
      if (!has('times')) await refuses('ENOTSUP', fs.setTimes(at('file.txt'), 0, 0))
      if (!has('owners')) await refuses('ENOTSUP', fs.chown(at('file.txt'), 0, 0))
      deepEqual([await fs.lstat(at('new')), await text('file.txt')], [undefined, 'hello'])
    },
  },
]

export function readOnlyRule(code: string): Rule {
  return {
    name: `every write fails with ${code}`,
    async run({ fs, at, text, names }) {
      const before = await names('.')
      const [file, fresh] = [at('file.txt'), at('new')]
      await refuses(code, fs.writeFile(file, bytes('x')))
      await refuses(code, fs.appendFile(file, bytes('x')))
      await refuses(code, fs.mkdir(fresh))
      await refuses(code, fs.rmdir(at('dir')))
      await refuses(code, fs.unlink(file))
      await refuses(code, fs.rename(file, fresh))
      await refuses(code, fs.symlink('file.txt', fresh))
      await refuses(code, fs.link(file, fresh))
      await refuses(code, fs.chmod(file, 0o600))
      await refuses(code, fs.chown(file, 0, 0))
      await refuses(code, fs.setTimes(file, 0, 0))
      deepEqual([await names('.'), await text('file.txt')], [before, 'hello'])
    },
  }
}
