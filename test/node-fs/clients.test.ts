import { execFileSync } from 'node:child_process'
import realFs from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { glob, globSync } from 'glob'
import git from 'isomorphic-git'
import { copyOnWrite, memoryFs, osFs } from '../../src/index.js'
import { scratch, writeFiles } from '../harness/scratch.js'
import { nodeFsOver, remoteFs, snapshot } from './subjects.js'

function realGit(cwd: string, ...args: string[]): string {
  const env = { PATH: process.env.PATH, HOME: scratch(), GIT_CONFIG_NOSYSTEM: '1' }
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com']
  return execFileSync('git', [...identity, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim()
}

function timesIn(dir: string): number[] {
  return realFs
    .readdirSync(dir, { recursive: true, encoding: 'utf8' })
    .map((name) => realFs.lstatSync(join(dir, name)).ctimeMs)
}

describe('real clients of nodeFs', () => {
  it('isomorphic-git commits on copyOnWrite, and the checkout stays as it was', async () => {
    const dir = writeFiles(scratch(), { 'kept.txt': 'kept', 'src/changed.txt': 'old', 'gone.txt': 'gone' })
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'first'], ['gc', '--quiet']])
      realGit(dir, ...args)
    const onDisk = async () => [await snapshot({ fs: realFs, root: dir }), timesIn(dir)]
    const before = await onDisk()

    const fs = nodeFsOver(copyOnWrite(osFs(), memoryFs()))
    fs.writeFileSync(join(dir, 'src/changed.txt'), 'changed')
    fs.writeFileSync(join(dir, 'added.txt'), 'added')
    fs.rmSync(join(dir, 'gone.txt'))
    await git.add({ fs, dir, filepath: ['src/changed.txt', 'added.txt'] })
    await git.remove({ fs, dir, filepath: 'gone.txt' })
    const oid = await git.commit({
      fs,
      dir,
      message: 'second',
      author: { name: 'Test', email: 'test@example.com' },
    })

    expect((await git.log({ fs, dir })).map(({ commit }) => commit.message)).to.deep.equal([
      'second\n',
      'first\n',
    ])
    expect(await onDisk()).to.deep.equal(before)

    const copy = scratch()
    for (const entry of fs.readdirSync(dir, { recursive: true, encoding: 'utf8' })) {
      if (fs.statSync(join(dir, entry)).isFile())
        writeFiles(copy, { [entry]: fs.readFileSync(join(dir, entry)) })
    }
    realGit(copy, 'fsck', '--strict')
    expect(realGit(copy, 'rev-parse', 'HEAD')).to.equal(oid)
    expect(realGit(copy, 'show', '--name-status', '--format=')).to.equal(
      'A\tadded.txt\nD\tgone.txt\nM\tsrc/changed.txt',
    )
    expect(realGit(copy, 'status', '--short')).to.equal('')
  })

  it('glob lists a memory filesystem', async () => {
    const memory = memoryFs()
    const fs = nodeFsOver(memory)
    fs.mkdirSync('/only-in-memory/lib/deep', { recursive: true })
    for (const name of ['a.js', 'b.md', 'lib/c.js', 'lib/deep/d.js'])
      fs.writeFileSync(`/only-in-memory/${name}`, '')
    fs.symlinkSync('lib/c.js', '/only-in-memory/e.js')
    const options = { cwd: '/only-in-memory', platform: 'linux' } as const
    const expected = ['a.js', 'e.js', 'lib/c.js', 'lib/deep/d.js']

    expect(globSync('**/*.js', { ...options, fs }).toSorted()).to.deep.equal(expected)
    for (const each of [fs, nodeFsOver(remoteFs(memory))]) {
      expect((await glob('**/*.js', { ...options, fs: each, stat: true })).toSorted()).to.deep.equal(expected)
      expect(await glob('e.js', { ...options, fs: each, realpath: true })).to.deep.equal(['lib/c.js'])
    }
  })
})
