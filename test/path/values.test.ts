import { notDeepStrictEqual } from 'node:assert'
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { AbsolutePath, RelativePath } from '../../src/index.js'
import { Host } from '../harness/host.js'
import { ROOT } from '../harness/scratch.js'

const posix = (text: string) => AbsolutePath.parse(text, 'posix')
const windows = (text: string) => AbsolutePath.parse(text, 'win32')

describe('path values', () => {
  it('refuses empty text, a NUL, a lone surrogate and an unknown flavour', () => {
    for (const Path of [AbsolutePath, RelativePath]) {
      expect(() => Path.parse('')).to.throw('cannot be empty')
      expect(() => Path.parse('a\0')).to.throw('NUL')
      expect(() => Path.parse('a\ud800')).to.throw('lone surrogate')
    }
    expect(() => RelativePath.parse('a', 'mac' as never)).to.throw('Unknown path flavor')
    expect(() => AbsolutePath.parse('C:\\a', 'windows' as never)).to.throw('Unknown path flavor')
  })

  it('refuses at run time what the compiler would', () => {
    expect(() => posix('/a').contains('/a/b' as never)).to.throw('contains takes an AbsolutePath')
    expect(() => posix('/a').relativeTo(RelativePath.parse('b') as never)).to.throw('takes an AbsolutePath')
    expect(() => posix('/a').join(posix('/b') as never)).to.throw('not a relative path')
    expect(() => posix('/a').join(undefined as never)).to.throw('must be a string')
    expect(() => posix('/a').join(RelativePath.parse('b', 'win32'))).to.throw('Cannot join the win32 path')
  })

  it('differs from another path in a deep comparison', () => {
    expect(posix('/a')).not.to.deep.equal(posix('/b'))
    notDeepStrictEqual(posix('/a'), posix('/b'))
  })

  it('cannot be changed', () => {
    expect(() => Object.assign(posix('/a'), { flavor: 'win32' })).to.throw(TypeError)
  })

  it('splits names', () => {
    const facts = ({ stem, suffix, suffixes }: AbsolutePath) => [stem, suffix, suffixes]
    expect(facts(posix('/a.tar.gz'))).to.deep.equal(['a.tar', '.gz', ['.tar', '.gz']])
    expect(facts(posix('/.bashrc'))).to.deep.equal(['.bashrc', '', []])
    expect(() => posix('/').withName('a')).to.throw('no name to replace')
    expect(() => posix('/a').withName('b/c')).to.throw('not a single name')
    expect(() => posix('/a').withSuffix('txt')).to.throw('not a suffix')
  })

  it('knows drives, shares and URLs on Windows', () => {
    expect(windows('//host/share/a').parts).to.deep.equal(['\\\\host\\share\\', 'a'])
    expect(windows('file:///C:/a%20b').toString()).to.equal('C:\\a b')
    expect(windows('file://host/share/a').toString()).to.equal('\\\\host\\share\\a')
    expect(windows('c:/A').equals(windows('C:\\a'))).to.equal(true)
    expect(RelativePath.parse('CON/', 'win32').toString()).to.equal('CON')
    expect(windows('C:\\a').join('CON:', '..', 'b').toString()).to.equal('C:\\a\\b')
    expect(() => RelativePath.parse('a/../C:b', 'win32')).to.throw('has a drive where a name belongs')
    const resolved = ['c:b', 'D:b', '/b'].map((text) => windows('C:/a').resolve(text).toString())
    expect(resolved).to.deep.equal(['C:\\a\\b', 'D:\\b', 'C:\\b'])
    for (const text of ['\\a', 'C:a']) {
      expect(() => windows(text)).to.throw('not an absolute path')
      expect(() => RelativePath.parse(text, 'win32')).to.throw('not a relative path')
    }
  })
})

describe('path types', () => {
  const compile = (source: string) => {
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      noEmit: true,
      types: ['node'],
      skipLibCheck: true,
    }
    const tsconfig = JSON.stringify({ compilerOptions, files: ['use.mts'] })
    const { dir } = new Host({ 'tsconfig.json': tsconfig, 'use.mts': source })
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
    return spawnSync(process.execPath, [tsc], { cwd: dir, encoding: 'utf8', timeout: 60_000 })
  }
  const USE = `
    import { AbsolutePath, basePath, FsPath, memoryFs, RelativePath } from 'cucumber-fs'
    const [absolute, relative, fs] = [AbsolutePath.parse('/a'), RelativePath.parse('b'), memoryFs()]
    export const joined: AbsolutePath = absolute.join(relative, 'c').parent.withSuffix('.txt')
    export const way: RelativePath = joined.relativeTo(absolute).join('d')
    void fs.stat(joined)
  `
  const REFUSED = [
    'void fs.stat(relative)',
    "void fs.stat('/a')",
    'absolute.contains(relative)',
    "absolute.contains('/a')",
    'absolute.relativeTo(relative)',
    'absolute.equals(relative)',
    'absolute.join(absolute)',
    'relative.join(absolute)',
    'relative.joinInside(relative)',
    'new FsPath(fs, relative)',
    'new FsPath(fs, absolute).copyTo(relative)',
    'basePath(fs, relative)',
    "new AbsolutePath('a', 'posix')",
    'absolute satisfies string',
    'absolute satisfies RelativePath',
    'relative.parent satisfies AbsolutePath',
    "absolute.name = 'b'",
  ]

  it('keep absolute paths, relative paths and strings apart', () => {
    const { status, stdout } = compile(
      USE + REFUSED.map((line) => `// @ts-expect-error\n${line};\n`).join(''),
    )
    expect([status, stdout]).to.deep.equal([0, ''])
  })

  it('are really checked by this test', () => {
    expect(compile(`${USE}// @ts-expect-error\nabsolute.join(relative)`).stdout).to.include('Unused')
  })
})
