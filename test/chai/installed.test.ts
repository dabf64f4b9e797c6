import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import type { Host } from '../harness/host.js'
import { installedHost, pack, shell } from '../harness/installed.js'
import { ROOT } from '../harness/scratch.js'

const suite = (imports: string): string => `
  ${imports}
  import { FsManager, FsPath, memoryFs } from 'cucumber-fs'
  import chaiFiles from 'cucumber-fs/chai'

  chai.use(chaiFiles)
  const memory = memoryFs()
  const site = new FsPath(memory, '/site')

  it('passes', async () => {
    const fs: typeof import('node:fs') = new FsManager({ defaultFs: memory }).nodeFs()
    await site.mkdir()
    await fs.promises.writeFile('/site/a.txt', 'actual words')
    await expect(site).to.be.a.directory()
    await expect(site).to.have.tree('- a.txt')
    await expect(site).not.to.include.tree('- b.txt')
    await expect(site).not.to.have.sameFilesAs(site.parent)
    await expect(site.join('a.txt')).to.have.permission(0o644)
    await expect('package.json').to.be.a.file()
  })

  it('fails', () => expect(site.join('a.txt')).to.have.content('wanted words'))

  export function neverCalled() {
    // @ts-expect-error a mode is a number
    void expect(site).to.have.permission('755')
  }`

describe('the packed chai plugin, without Cucumber', () => {
  let host: Host

  function failingOutput(command: string): string {
    try {
      shell(command, host.dir)
    } catch (error) {
      const { stdout, stderr } = error as { stdout: string; stderr: string }
      return stdout + stderr
    }
    throw new Error(`${command} passed`)
  }

  function compile(file: string, flags = ''): void {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
    shell(
      `node "${tsc}" --strict --module nodenext --target es2023 --types node ${flags} ${file} 1>&2`,
      host.dir,
    )
  }

  before(() => {
    host = installedHost(pack().tarball, 'chai@6', '@types/chai@5', '@types/node@20', 'vitest@4').write({
      'plain.mts': suite(
        "import { it } from 'node:test'\nimport * as chai from 'chai'\nconst { expect } = chai",
      ),
      'vite.test.mts': suite("import { chai, expect, it } from 'vitest'"),
    })
    expect(existsSync(host.path('node_modules/@cucumber'))).to.equal(false)
  })

  it('checks under tsc --strict and runs under node:test', () => {
    compile('plain.mts')
    const output = failingOutput('node --test --test-reporter=tap plain.mjs')
    expect(output).to.match(/# pass 1\n# fail 1/)
    expect(output.match(/wanted words/g)).to.have.length(1)
  })

  it('checks under tsc --strict and runs under Vitest', () => {
    compile('vite.test.mts', '--noEmit --skipLibCheck')
    const output = failingOutput('npx vitest run --no-color')
    expect(output).to.include('1 failed | 1 passed').and.include('AssertionError: "/site/a.txt"')
    expect(output.match(/^\s*-.?wanted words/gm), output).to.have.length(1)
    expect(output).to.match(/❯ vite\.test\.mts:\d+/)
  })
})
