import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { archiveFs, FsPath, memoryFs } from '../../src/index.js'
import { disk, failureOf, sh, survey } from '../harness/archives.js'
import { shell } from '../harness/installed.js'
import { scratch, writeFiles } from '../harness/scratch.js'

const LONG = `${'long-'.repeat(18)}/${'名'.repeat(45)}.txt`
const MODIFIED = new Date('2021-03-04T05:06:07Z')

function project(): string {
  const base = writeFiles(scratch(), {
    'in/a.txt': 'hello',
    'in/blank': '',
    'in/__proto__': 'an ordinary name',
    'in/back\\slash': 'one name',
    'in/bin/run.sh': 'true',
    'in/locked/secret': 'x',
    'in/ünï/名 😀.txt': 'wide',
    'in/large.bin': Buffer.concat([randomBytes(1_200_000), Buffer.alloc(1_200_000)]),
    [`in/${LONG}`]: 'long',
  })
  sh(
    `cd in; mkdir empty; ln a.txt twin; ln -s bin/run.sh link; ln -s nowhere dangling; ln -s '${LONG}' far
     chmod 755 bin/run.sh; chmod 400 locked/secret; chmod 550 locked; touch -d ${MODIFIED.toISOString()} a.txt bin`,
    base,
  )
  return base
}

function expectSame(base: string, { hardLinks }: { hardLinks: boolean }): void {
  const stats = (name: string) => statSync(join(base, 'out', name))
  expect(survey(join(base, 'out'))).to.deep.equal(survey(join(base, 'in')))
  expect([stats('a.txt').mtime, stats('bin').mtime]).to.deep.equal([MODIFIED, MODIFIED])
  expect(stats('twin').ino === stats('a.txt').ino).to.equal(hardLinks)
}

describe('what the system tools pack', () => {
  for (const command of [
    'zip -qry ../packed.bin .',
    'zip -qry -0 ../packed.bin .',
    'zip -qry -fz ../packed.bin .',
    'echo a comment | zip -qryz ../packed.bin .',
    'tar cf ../packed.bin .',
    'tar czf ../packed.bin .',
    'tar czf ../packed.bin --format=pax *',
  ]) {
    it(`is extracted and mounted, whatever its name: ${command}`, async () => {
      const base = project()
      sh(command, join(base, 'in'))
      await disk(base, 'packed.bin').extractTo(join(base, 'out'))
      expectSame(base, { hardLinks: command.startsWith('tar') })
      const mounted = new FsPath(archiveFs(disk(base, 'packed.bin')), '/')
      await mounted.copyTo(disk(base, 'copy'))
      expect(survey(join(base, 'copy'))).to.deep.equal(survey(join(base, 'in')))
    })
  }

  it('is read from a zip that was written to a pipe', async () => {
    const base = scratch()
    sh('seq 999 > a; zip -q - a | cat > a.zip', base)
    await disk(base, 'a.zip').extractTo(join(base, 'out'))
    expect(sh('cat out/a', base)).to.equal(sh('seq 999', base))
  })

  for (const format of ['v7', 'ustar']) {
    it(`is read in the ${format} format`, async () => {
      const name = format === 'v7' ? 'd/a' : `${'d'.repeat(90)}/${'a'.repeat(90)}`
      const base = writeFiles(scratch(), { [name]: 'old' })
      sh(`tar cf a.tar --format=${format} d*`, base)
      await disk(base, 'a.tar').extractTo(join(base, 'out'))
      expect(readFileSync(join(base, 'out', name), 'utf8')).to.equal('old')
    })
  }

  it('keeps special bits, names that are not UTF-8 and the last entry of a name', async () => {
    const base = scratch()
    sh(
      `mkdir in; cd in; mkdir shared; echo 1 > tool; echo > "$(printf 'caf\\351')"; tar cf ../a.tar .
       echo 2 > tool; chmod 4755 tool; chmod 1777 shared; tar rf ../a.tar tool shared`,
      base,
    )
    await disk(base, 'a.tar').extractTo(join(base, 'out'))
    expect(sh('diff -r in out; stat -c %a out/tool out/shared', base)).to.equal('4755\n1777\n')
    expect(await failureOf(disk(base, 'in').archiveTo(join(base, 'b.tar')))).to.include('not UTF-8')
  })

  it('is read from npm pack', async () => {
    const base = writeFiles(scratch(), {
      'package.json': '{ "name": "tiny", "version": "1.0.0", "bin": "cli.js" }',
      'cli.js': '#!/usr/bin/env node\n',
      'lib/ünï.js': 'export {}',
    })
    sh('chmod 755 cli.js', base)
    shell('npm pack --offline', base)
    sh('mkdir theirs; tar xpzf tiny-1.0.0.tgz -C theirs', base)
    await disk(base, 'tiny-1.0.0.tgz').extractTo(join(base, 'ours'))
    expect(survey(join(base, 'ours'))).to.deep.equal(survey(join(base, 'theirs')))
    expect(readdirSync(join(base, 'ours/package'))).to.have.members(['cli.js', 'lib', 'package.json'])
  })
})

describe('what archiveTo packs', () => {
  for (const [name, command] of Object.entries({
    'a.zip': 'unzip -tq a.zip; unzip -q a.zip -d out',
    'a.tar': 'mkdir out; tar xpf a.tar -C out',
    'a.tar.gz': 'gzip -t a.tar.gz; mkdir out; tar xpzf a.tar.gz -C out',
    'A.TGZ': 'mkdir out; tar xpzf A.TGZ -C out',
  })) {
    it(`is unpacked by: ${command}`, async () => {
      const base = project()
      await disk(base, 'in').archiveTo(join(base, name))
      sh(command, base)
      expectSame(base, { hardLinks: name !== 'a.zip' })
    })

    it(`comes back through memory as ${name}`, async () => {
      const [base, memory] = [project(), new FsPath(memoryFs(), '/')]
      await disk(base, 'in').archiveTo(memory.join(name))
      await memory.join(name).extractTo('/unpacked')
      await memory.join('unpacked').archiveTo(`/again/${name}`)
      await memory.join('again', name).extractTo(disk(base, 'out'))
      expectSame(base, { hardLinks: name !== 'a.zip' })
    })

    it(`leaves ${name} out of itself, by any route, and may be empty`, async () => {
      const base = scratch()
      sh('mkdir in; ln -s in alias', base)
      for (const via of ['in', 'in', 'alias']) await disk(base, 'in').archiveTo(join(base, via, name))
      await disk(base, 'in', name).extractTo(join(base, 'out'))
      expect([readdirSync(join(base, 'in')), readdirSync(join(base, 'out'))]).to.deep.equal([[name], []])
    })

    for (const broken of ['readInto', 'appendFile']) {
      it(`keeps the old ${name} when ${broken} fails`, async () => {
        const base = writeFiles(project(), { [name]: 'old' })
        const before = survey(base)
        const fs = { ...disk(base).fs, [broken]: () => Promise.reject(new Error('the disk broke')) }
        const attempt = new FsPath(fs, join(base, 'in')).archiveTo(join(base, name))
        expect(await failureOf(attempt)).to.equal('the disk broke')
        expect(survey(base)).to.deep.equal(before)
      })
    }
  }

  it('holds a time from before the zip format', async () => {
    const base = scratch()
    sh('mkdir in; touch -d @86400 in/old', base)
    await disk(base, 'in').archiveTo(join(base, 'a.zip'))
    await disk(base, 'a.zip').extractTo(join(base, 'out'))
    expect(statSync(join(base, 'out/old')).mtimeMs).to.equal(86_400_000)
  })
})
