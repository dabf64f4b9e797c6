import { execFileSync } from 'node:child_process'
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { gzipSync } from 'node:zlib'
import { expect } from 'chai'
import { archiveFs, FsPath } from '../../src/index.js'
import { craftTar, disk, failureOf, sh } from '../harness/archives.js'
import { ROOT, scratch } from '../harness/scratch.js'

const MIB = 2 ** 20
const ZEROS = gzipSync(Buffer.alloc(MIB))

/** Gzip streams may be joined, so a file of any size is one compressed MiB, repeated. */
function member(name: string, mebibytes: number): Buffer[] {
  const base = scratch()
  sh(`truncate -s ${mebibytes}M ${name}; tar cf - ${name} | head -c 512 | gzip > header`, base)
  return [readFileSync(join(base, 'header')), ...Array<Buffer>(mebibytes).fill(ZEROS)]
}

async function tarGz(...members: Buffer[][]): Promise<string> {
  const path = join(scratch(), 'a.tar.gz')
  writeFileSync(
    path,
    Buffer.concat([...members.flat(), gzipSync(await craftTar({ name: 'last', text: 'end' }))]),
  )
  return path
}

describe('a tar.gz that is too large to unpack unseen', () => {
  it('is refused in little memory when its oversized member is not the first', async () => {
    const archive = await tarGz(member('first', 70), member('oversized', 3000))
    const code = `
      import { FsPath, memoryFs, osFs } from 'cucumber-fs'
      const extracting = new FsPath(osFs(), process.argv[1]).extractTo(new FsPath(memoryFs(), '/'))
      const message = await extracting.catch((error) => error.message)
      console.log(JSON.stringify({ message, bytes: process.resourceUsage().maxRSS * 1024 }))`
    const said = execFileSync(process.execPath, ['--input-type=module', '--eval', code, archive], {
      cwd: ROOT,
    })
    const { message, bytes } = JSON.parse(String(said))
    expect(message).to.include('more than 1,073,741,824 bytes')
    expect(bytes).to.be.below(500 * MIB)
  })

  it('is refused if it is mostly padding', async () => {
    const archive = await tarGz()
    appendFileSync(archive, Buffer.concat(Array<Buffer>(3000).fill(ZEROS)))
    expect(await failureOf(disk(archive).extractTo(scratch()))).to.include('over 64 MiB follows its end mark')
  })

  it('is read if it is within the limits, and refused if it is cut off', async () => {
    const archive = await tarGz(member('first', 70))
    expect(await new FsPath(archiveFs(disk(archive)), '/last').readText()).to.equal('end')
    sh(`truncate -s -200 ${archive}`, scratch())
    expect(await failureOf(new FsPath(archiveFs(disk(archive)), '/last').readText())).to.include('cut off')
  })
})
