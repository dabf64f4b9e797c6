// `.ci/interception` runs this file.
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describeCases, steps, type CaseTable } from '../harness/cases.js'
import type { Host } from '../harness/host.js'
import { installedHost } from '../harness/installed.js'
import { EVERY_EARLY_REFERENCE, INTERCEPTION, run } from './intercept-cases.js'

const PACKAGES = {
  conf: 15,
  cosmiconfig: 9,
  eslint: 9,
  'fs-extra': 11,
  glob: 15,
  globby: 16,
  'node-plop': 0.32,
  prettier: 3,
  'proper-lockfile': 4,
  rimraf: 6,
  rollup: 4,
  tar: 7,
  typescript: 5,
  'write-file-atomic': 7,
}

const versions = Object.entries(PACKAGES).map(([name, version]) => `${name}@${version}`)
const store = installedHost('@cucumber/cucumber@13', 'node@24', ...versions)

function link(host: Host, ...more: string[]): void {
  for (const name of [...Object.keys(PACKAGES), ...more])
    symlinkSync(store.path(`node_modules/${name}`), host.path(`node_modules/${name}`), 'junction')
}

const uses = (name: string): string =>
  steps(
    run("fs.mkdirSync('src'); fs.writeFileSync('src/a.js', 'export const a = 1\\n')"),
    run("fs.writeFileSync('src/b.ts', 'const b: number = parseInt(`1`)')"),
    run(`await (await import('../../real-packages.mjs')).default['${name}']()`),
    'Then there should be a file "out"',
    'And there should be no file "$TEST_DIR/out" in "os" fs',
  )

const table: CaseTable = {
  support: INTERCEPTION.support,
  files: {
    ...INTERCEPTION.files,
    'real-packages.mjs': readFileSync(join(import.meta.dirname, 'fixtures/real-packages.mjs')),
  },
  cases: {
    ...INTERCEPTION.cases,
    ...Object.fromEntries(Object.keys(PACKAGES).map((name) => [name, { steps: uses(name) }])),
  },
}
const onNode24 = {
  node: store.path('node_modules/node/bin/node'),
  prepare: (host: Host) => link(host, '@cucumber'),
}

describeCases(`Node ${process.versions.node}`, { ...table, prepare: link })

describeCases('Node 24, preloaded', {
  ...table,
  ...onNode24,
  env: { NODE_OPTIONS: '--import cucumber-fs/intercept' },
  cases: {
    ...table.cases,
    "Node's own glob": {
      steps: steps(
        'Given there is a file "a/b.txt"',
        run("assert.deepEqual(fs.globSync('**/*.txt'), ['a/b.txt'])"),
        run("assert.deepEqual(await Array.fromAsync(fs.promises.glob('**/*.txt')), ['a/b.txt'])"),
      ),
    },
  },
})

describeCases("Node 24, in Cucumber 13's worker threads", {
  ...table,
  ...onNode24,
  options: "vocabularies: ['native', 'faults']",
  args: ['--parallel', '2'],
  cases: {
    ...table.cases,
    'it is a worker': { steps: run("assert(!require('worker_threads').isMainThread)") },
    'a full disk': {
      steps: steps(
        'Given the disk is full after 1 byte',
        run("await require('fs-extra').outputFile('a', 'xy')"),
      ),
      fails: 'ENOSPC',
    },
    ...EVERY_EARLY_REFERENCE,
  },
})
