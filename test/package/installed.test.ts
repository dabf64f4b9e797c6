import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { before, describe, it } from 'node:test'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import { assertPassed, type Host, type RunOptions } from '../harness/host.js'
import { copyOfSource, installedHost, pack, shell } from '../harness/installed.js'
import { ROOT } from '../harness/scratch.js'

const OWN_STEP = `Then('my own step sees {string} as the working directory', (seen) => assert.equal(seen, files.cwd))`
const IMPORTS = `import assert from 'node:assert/strict'\nimport { Then } from '@cucumber/cucumber'`

const PROJECT = {
  'features/core.feature': readFileSync(join(import.meta.dirname, 'fixtures/core.feature')),
  'golden/a.txt': '',
  'support/esm.mjs': `${IMPORTS}\nimport { files } from 'cucumber-fs/register'\n${OWN_STEP}`,
  'support/common.cjs': `
    const assert = require('node:assert/strict')
    const { Then } = require('@cucumber/cucumber')
    const { files } = require('cucumber-fs/register')
    ${OWN_STEP}`,
  'support/typed.ts': `${IMPORTS}
    import { FsManager, memoryFs, type FsPath } from 'cucumber-fs'
    const files = new FsManager({ filesystems: { cache: memoryFs } }).register()
    export const config = (): FsPath => files.path('site.json', 'cache')
    ${OWN_STEP.replace('(seen)', '(seen: string)')}`,
}

const SUPPORT_CODE = {
  ESM: ['--import', 'support/esm.mjs'],
  CommonJS: ['--require', 'support/common.cjs'],
  TypeScript: ['--require-module', 'tsx/cjs', '--require', 'support/typed.ts'],
}

it('packs only what users need', () => {
  const others = pack().files.filter(
    (file) => !/^dist\/.*\.(?:c?js|d\.ts)$|^features\/.*\.feature$/.test(file),
  )
  const manual = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)
  expect(others).to.have.members([
    'LICENSE',
    'README.md',
    'package.json',
    'dist/types/cjs/package.json',
    ...manual,
  ])
})

it('packs every page that its pages link to', () => {
  const { files } = pack()
  const targets = files
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) =>
      Array.from(readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#\s]+)/g), ([, link]) =>
        posix.join(posix.dirname(page), link),
      ),
    )
  expect(targets).to.include('docs/tutorial.md')
  expect(targets.filter((target) => !files.includes(target))).to.deep.equal([])
})

for (const version of ['10', '11', '12', '13']) {
  describe(`the tarball on Cucumber ${version}`, () => {
    let host: Host
    let options: RunOptions
    before(() => {
      const node = version === '13' ? ['node@24'] : []
      host = installedHost(
        pack().tarball,
        `@cucumber/cucumber@${version}`,
        'tsx',
        '@types/node@20',
        ...node,
      ).write(PROJECT)
      options = { node: version === '13' ? host.path('node_modules/node/bin/node') : undefined }
    })

    for (const [language, args] of Object.entries(SUPPORT_CODE)) {
      for (const parallel of [[], ['--parallel', '2']]) {
        it(`runs from ${language} ${parallel.join(' ') || 'serially'}`, async () => {
          const outcome = await host.run({ ...options, args: [...args, ...parallel] })
          assertPassed(outcome)
          expect(outcome.scenarios).to.have.length(2)
          const notices = outcome.output.match(/give files\.cwd to the code under test/g) ?? []
          expect(notices).to.have.length(version === '13' && parallel.length > 0 ? 1 : 0)
          expect(readdirSync(host.tmp).filter((name) => name.startsWith('cucumber-fs'))).to.deep.equal([])
        })
      }
    }

    it('tells Cucumber where each step is defined', async () => {
      const { output } = await host.run({ ...options, args: [...SUPPORT_CODE.ESM, '--format', 'usage'] })
      expect(output).to.match(/cucumber-fs\/dist\/chunks\/[\w-]+\.js:\d+/)
      expect(output).not.to.contain('unknown:0')
    })

    it('fails as it should, on each try', async () => {
      host.write({
        'wrong/a.feature': `Feature: wrong
          Scenario: under Then
            Then there is no directory "golden"
          Scenario: a value that breaks the match
            Given current directory is temporary
            And there is a directory 'a"b'
            And current directory is 'a"b'
            Then my own step sees "$CWD" as the working directory`,
      })
      const { scenarios } = await host.run({
        ...options,
        args: [...SUPPORT_CODE.ESM, '--retry', '1', 'wrong'],
      })
      const causes = scenarios.map(
        ({ message }) => /checks nothing|value of \$CWD/.exec(message)?.[0] ?? message,
      )
      expect(causes).to.deep.equal(['checks nothing', 'checks nothing', 'value of $CWD', 'value of $CWD'])
    })

    if (version === '12') {
      for (const [extension, module] of [
        ['mts', 'nodenext'],
        ['cts', 'nodenext'],
        ['cts', 'node16'],
      ]) {
        it(`has declarations that pass a strict check from .${extension} under ${module}`, () => {
          const file = `typed.${extension}`
          host.write({ [file]: PROJECT['support/typed.ts'] })
          const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
          expect(
            shell(`node "${tsc}" --strict --noEmit --module ${module} --types node ${file} 1>&2`, host.dir),
          ).to.equal('')
        })
      }
    }

    if (version === '10') {
      it('finds the running copy when that is nested under another package', () => {
        const nested = 'node_modules/runner/node_modules/@cucumber/cucumber'
        cpSync(host.path('node_modules/@cucumber/cucumber'), host.path(nested), { recursive: true })
        host.write({
          'nested/a.feature': 'Feature: a\nScenario: a\nThen there should be a file "package.json"',
          'nested/files.mjs': "import 'cucumber-fs/register'",
          'node_modules/runner/cli.js': "require('./node_modules/@cucumber/cucumber/bin/cucumber.js')",
        })
        expect(
          shell('node node_modules/runner/cli.js nested --import nested/files.mjs', host.dir),
        ).to.include('1 passed')
      })
    }

    if (version === '13') {
      it('explains that chdir: true cannot be kept in a worker thread', async () => {
        host.write({
          'support/strict.mjs': `import { FsManager } from 'cucumber-fs'\nnew FsManager({ chdir: true }).register()`,
        })
        const { scenarios } = await host.run({
          ...options,
          args: ['--import', 'support/strict.mjs', '--parallel', '2'],
        })
        expect(scenarios.map(({ message }) => message).join('')).to.include('process.chdir is forbidden')
      })
    }
  })
}

it('installs from a git URL', async () => {
  const source = copyOfSource()
  shell(
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.invalid commit -q -m source',
    source,
  )
  const host = installedHost(`git+${pathToFileURL(source).href}`, '@cucumber/cucumber@12').write(PROJECT)
  assertPassed(await host.run({ args: SUPPORT_CODE.ESM }))
})
