import { it } from 'node:test'
import { expect } from 'chai'
import { FsPath } from '../../src/fs-path/fs-path.js'
import type { FileSystem } from '../../src/fs/file-system.js'
import { POSIX_ROOT } from '../../src/path/absolute-path.js'

export interface TwoNames {
  /** The same empty directory by two addresses, and another empty directory by the second. */
  readonly one: FileSystem
  readonly alias: FileSystem
  readonly other: FileSystem
  readonly close?: () => Promise<void>
}

const LARGE = 'x'.repeat(200_000)

/** What must hold for one server that is reached by two addresses. */
export function itKnowsTwoNames(title: string, prepare: () => TwoNames | Promise<TwoNames>): void {
  const test = (name: string, body: (one: FsPath, alias: FsPath, other: FsPath) => Promise<void>): void =>
    void it(`${name} (${title})`, async () => {
      const { one, alias, other, close } = await prepare()
      const root = (fs: FileSystem) => new FsPath(fs, POSIX_ROOT)
      try {
        await root(one).join('conf/deep/a.txt').writeText(LARGE)
        await body(root(one), root(alias), root(other))
      } finally {
        for (const fs of [one, alias, other]) await fs.close?.()
        await close?.()
      }
    })
  const namesIn = async (directory: FsPath) => (await directory.list()).map(({ name }) => name)

  test('refuse to move or copy a path onto or into itself', async (one, alias) => {
    const attempts = [
      ['conf/deep/a.txt', 'conf/deep/a.txt'],
      ['conf', 'conf/new'],
      ['conf', 'conf/deep/new/newer'],
    ] as const
    for (const verb of ['moveTo', 'copyTo'] as const) {
      for (const [from, to] of attempts) {
        const outcome = await one.join(from)[verb](alias.join(to)).catch(String)
        expect(outcome, `${verb} ${from} ${to}`).to.include('onto or into itself')
      }
    }
    expect(await one.join('conf/deep/a.txt').readText()).to.equal(LARGE)
    expect(await namesIn(one.join('conf'))).to.deep.equal(['deep'])
    expect(await namesIn(one.join('conf/deep'))).to.deep.equal(['a.txt'])
  })

  test('move onto a twin, and into a directory that looks the same', async (one, alias, other) => {
    await other.join('conf/deep/a.txt').writeText(LARGE)
    await one.join('conf').copyTo(other.join('conf/new'))
    await one.join('conf/deep/a.txt').moveTo(other.join('conf/deep/a.txt'))
    await one.join('conf').moveTo(alias.join('renamed'))
    expect(await namesIn(one)).to.deep.equal(['renamed'])
    expect(await namesIn(other.join('conf'))).to.deep.equal(['deep', 'new'])
    expect(await namesIn(other.join('conf/deep'))).to.deep.equal(['a.txt'])
    expect(await other.join('conf/deep/a.txt').readText()).to.equal(LARGE)
  })
}
