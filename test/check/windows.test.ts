import { describe, it } from 'node:test'
import { expect } from 'chai'
import { basePath, copyOnWrite, FsManager, FsPath, memoryFs } from '../../src/index.js'
import { withSlashesAfter } from '../../src/text/windows-paths.js'
import { windowsDisk } from '../harness/windows-disk.js'
import { intercepted } from '../layers/stacks.js'

const files = new FsManager({
  defaultFs: windowsDisk,
  vocabularies: ['native', 'aruba'],
  variables: { OUT: 'D:\\out' },
})

const onWindows = (name: string, body: () => Promise<unknown>) => void it(name, () => files.scenario(body))

async function fails(step: Promise<unknown>, said: string): Promise<void> {
  const message = await step.then(
    () => 'it passed',
    (error: Error) => error.message,
  )
  expect(message).to.include(said)
}

describe('modes on Windows', () => {
  onWindows('a copy or an archive has the usual modes, and keeps the read-only flag', async () => {
    await files.path('site/lib/a').writeText('a')
    await files.path('site/locked').writeText('')
    await files.path('site/locked').chmod(0o444)
    await files.step`I copy "site" to "/copy" in "mem" fs`
    await files.step`I archive "site" to "site.tar"`
    await files.step`I extract "site.tar" to "/unpacked" in "mem" fs`
    for (const top of ['/copy', '/unpacked']) {
      await files.step`directory ${`${top}/lib`} permission in "mem" fs should be 0755`
      await files.step`file ${`${top}/lib/a`} permission in "mem" fs should be 0644`
      await files.step`file ${`${top}/locked`} permission in "mem" fs should be 0444`
    }
  })

  it('a directory can be entered through copyOnWrite, under any flavor', async () => {
    const disk = windowsDisk()
    await new FsPath(disk, 'C:\\lib\\a').writeText('a')
    const lib = new FsPath(copyOnWrite(basePath(disk, 'C:\\'), memoryFs()), '/lib')
    await lib.join('b').writeText('b')
    expect((await lib.stat()).mode).to.equal(0o755)
  })

  onWindows('a check fails with ENOTSUP, whichever way it is put', async () => {
    await files.path('dir/a').writeText('')
    for (const mode of ['0644', '0666', '0755']) {
      await fails(files.step`file "dir/a" permission should be ${mode}`, 'ENOTSUP')
      await fails(files.step`the file "dir/a" should not have permissions ${mode}`, 'ENOTSUP')
      await fails(files.step`there should be these files: ${`- dir/a 'perm:"${mode}"'`}`, 'ENOTSUP')
    }
    await fails(files.step`the directory "dir" should not have permissions "0555"`, 'ENOTSUP')
    await fails(files.step`there should be these files: ${`- dir 'mode:"Dir"':`}`, 'ENOTSUP')
  })

  onWindows('the read-only flag is evidence against a mode', async () => {
    await files.path('a').writeText('')
    await files.step`the file "a" should not have permissions "0444"`
    await fails(files.step`file "a" permission should be 0444`, 'is writable, expected permission 0444')
    await files.path('a').chmod(0o444)
    await fails(files.step`file "a" permission should be 0644`, 'is read-only, expected permission 0644')
    await fails(files.step`file "a" permission should be 0444`, 'ENOTSUP')
  })
})

describe('a path after a variable on Windows', () => {
  const printings = {
    backslashes: (cwd: string) => `${cwd}\\a b\\c`,
    slashes: (cwd: string) => `${cwd.replaceAll('\\', '/')}/a b/c`,
    both: (cwd: string) => `${cwd}/a b\\c`,
  }
  for (const [name, print] of Object.entries(printings)) {
    onWindows(`matches one with ${name}, and so fails a negative check`, async () => {
      await files.path('log').writeText(`made ${print(files.cwd)}`)
      await files.step`there should be a file "log" with content "made $CWD/a b/c"`
      await files.step`there should be a file "log" containing "$CWD/<regexp:a ./>/c"`
      await files.step`the file "log" should contain "$CWD/a b/c"`
      await files.step`the file "log" should match %r<^made $CWD/a b/c$>`
      await fails(files.step`the file "log" should not contain "$CWD/a b/c"`, 'should not contain')
      await fails(files.step`there should be a file "log" not containing "$CWD/a b"`, 'should not contain')
      await fails(files.step`the file "log" should contain "$CWD/a b/d"`, 'does not contain')
    })
  }

  onWindows('other backslashes stay what they are', async () => {
    await files.path('log').writeText('x\\y D:\\out\\a: b\\c')
    await files.step`the file "log" should contain "$OUT/a"`
    await fails(files.step`the file "log" should contain "out/a"`, 'does not contain')
    await fails(files.step`the file "log" should contain "x/y $OUT"`, 'does not contain')
    await fails(files.step`the file "log" should contain "$OUT/a: b/c"`, 'does not contain')
  })

  it('a path in JSON is read as one too', () => {
    expect(withSlashesAfter(['C:\\t'], JSON.stringify('C:\\t\\out\\a'))).to.equal('"C:\\t/out/a"')
  })

  it('each path on a line is read by itself', () => {
    expect(withSlashesAfter(['C:\\(x)', 'D:\\y'], 'C:\\(x)\\a to D:/y\\b, C:\\(x)2\\c')).to.equal(
      'C:\\(x)/a to D:\\y/b, C:\\(x)2\\c',
    )
  })
})

describe('letter case on Windows', () => {
  onWindows('each name of a checked path counts', async () => {
    await files.path('Docs/Api/a.md').writeText('a')
    await files.path('Docs/link').symlinkTo('Api')
    await files.step`there should be a file "Docs/Api/a.md"`
    await fails(files.step`there should be a file "Docs/Api/A.md"`, 'is spelt "a.md"')
    await fails(files.step`there should be a file "docs/api/a.md" containing "a"`, 'spelt "Docs"')
    await fails(
      files.step`there should be a file "$CWD/Docs/api/a.md"`,
      'has "api" for a directory that is spelt "Api"',
    )
    await fails(files.step`there should be a symlink "docs/link" to "Api"`, 'spelt "Docs"')
  })

  onWindows('so does each name of a glob', async () => {
    await files.path('Docs/Api/a.md').writeText('a')
    await files.step`there should be 1 file matching "Docs/Api/*.md"`
    await fails(files.step`there should be 1 file matching "docs/Api/*.md"`, 'has 0 files')
  })
})

it('a temp directory that Windows holds for a moment is removed all the same', async () => {
  let refusals = 2
  const disk = intercepted(windowsDisk(), (name, args) => {
    if (name === 'rmdir' && refusals-- > 0) throw Object.assign(new Error('busy'), { code: 'EBUSY' })
    return args
  })
  await new FsManager({ defaultFs: disk }).scenario(() => {})
  expect(refusals).to.be.below(0)
  expect(await new FsPath(disk, 'C:\\').list()).to.deep.equal([])
})
