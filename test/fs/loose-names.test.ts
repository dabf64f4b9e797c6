import { describe, it } from 'node:test'
import { expect } from 'chai'
import { FsPath } from '../../src/index.js'
import { windowsFs } from '../layers/stacks.js'

async function rootHolding(name: string): Promise<FsPath> {
  const root = new FsPath(windowsFs(), 'C:\\')
  await root.join(name).writeText('kept')
  return root
}

describe('where letter case does not tell names apart', () => {
  it('a move to another spelling renames the file', async () => {
    const root = await rootHolding('readme.md')
    await root.join('readme.md').moveTo(root.join('README.md'))
    expect((await root.list()).map(({ name }) => name)).to.deep.equal(['README.md'])
    expect(await root.join('README.md').readText()).to.equal('kept')
  })

  it('a copy to another spelling is refused', async () => {
    const root = await rootHolding('readme.md')
    const error = await root
      .join('readme.md')
      .copyTo(root.join('README.md'))
      .catch((caught) => caught)
    expect(error?.message).to.include('onto or into itself')
    expect(await root.join('readme.md').readText()).to.equal('kept')
  })
})
