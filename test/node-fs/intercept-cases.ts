import { readFileSync } from 'node:fs'
import { steps, type CaseTable } from '../harness/cases.js'

export const run = (code: string): string => `When the code runs: ${code}`

/** A step that runs its text as code under test, with the modules that it needs in scope. */
export const RUNS_CODE = `
  import { createRequire } from 'node:module'
  const require = createRequire(import.meta.url)
  const [path, os, cp, util] = ['path', 'os', 'child_process', 'util'].map((name) => require(name))
  When(/^the code runs: (.*)$/, { timeout: 60_000 }, (code) => eval('(async () => {' + code + '})()'))`

const WROTE = 'Then there should be a file "out"'
const LEFT_THE_PROJECT = steps(
  'Then there should be no file "$TEST_DIR/out" in "os" fs',
  'And there should be a file "$TEST_DIR/template.txt" in "os" fs with content:',
  '"""\n      hello\n      """',
)

const WRITERS = {
  synchronous: "fs.writeFileSync('out', 'x')",
  callback: "await util.promisify(fs.writeFile)(path.resolve('out'), 'x')",
  promise: "await (await import('node:fs/promises')).writeFile('out', 'x')",
  stream: "await require('stream/promises').finished(fs.createWriteStream('out').end('x'))",
  'stream class': "await require('stream/promises').finished(new fs.WriteStream('out').end('x'))",
  handle: "const handle = await fs.promises.open('out', 'w'); await handle.write('x'); await handle.close()",
  descriptor: "const fd = fs.openSync('out', 'w'); fs.writeSync(fd, 'x'); fs.closeSync(fd)",
  'fs-extra': "await require('fs-extra').copy(files.testDir + '/template.txt', 'out')",
}

/** What holds on every version of Node and Cucumber, in the main thread and in a worker. */
export const INTERCEPTION = {
  support: `
    import callEach from '../../early.cjs'
    import 'cucumber-fs/intercept'
    import { BeforeAll } from '@cucumber/cucumber'
    ${RUNS_CODE}
    let early
    BeforeAll(() => { early = fs.openSync('early.log', 'a') })`,
  files: {
    'template.txt': 'hello',
    'early.cjs': readFileSync(new URL('fixtures/early-references.cjs', import.meta.url)),
    'late.cjs': "module.exports = require('fs').readFileSync('data', 'utf8')",
    'late.mjs': "export default 'loaded'",
    '../elsewhere/node_modules/generator/template.txt': 'from a package',
    '../elsewhere/secret.txt': '',
  },
  cases: {
    ...Object.fromEntries(
      Object.entries(WRITERS).map(([name, code]) => [
        `writes: ${name}`,
        { steps: steps(run(code), WROTE) + LEFT_THE_PROJECT },
      ]),
    ),
    'reads what the steps made': {
      steps: steps(
        'Given there is a file "a/b.txt"',
        run("assert.deepEqual(require('glob').globSync('**/*.txt'), ['a/b.txt'])"),
        run("assert(fs.statSync('a') instanceof fs.Stats && (await util.promisify(fs.exists)('a')))"),
        run("assert.throws(() => fs.readFileSync('gone'), { code: 'ENOENT', path: 'gone' })"),
        run("assert.equal(fs.readdirSync('a', { withFileTypes: true })[0].parentPath, 'a')"),
        run("assert.equal(fs.mkdirSync('new/sub', { recursive: true }), 'new')"),
        run("assert.equal(fs.realpathSync.native('a'), path.resolve('a'))"),
        run(
          "(await import('chai')).use((await import('cucumber-fs/chai')).default).expect('a/b.txt').to.be.a.file()",
        ),
      ),
    },
    'the process follows the steps, and the steps the process': {
      steps: steps(
        'Given there is a directory "a/b"',
        run("require('graceful-fs'); assert.equal(process.cwd(), files.cwd)"),
        'And the working directory is "a"',
        run(
          "assert.equal(path.basename(process.cwd()), 'a'); process.chdir('b'); fs.writeFileSync('out', '')",
        ),
        WROTE,
        run("assert.throws(() => process.chdir('gone'), { code: 'ENOENT', syscall: 'chdir' })"),
        run("assert.throws(() => process.chdir('out'), { code: 'ENOTDIR' })"),
      ),
    },
    'modules load from the disk, and their bodies are intercepted': {
      steps: steps(
        run("fs.writeFileSync('data', 'seen'); assert.equal(require('../../late.cjs'), 'seen')"),
        run("delete require.cache[require.resolve('../../late.cjs')]"),
        run("assert.equal((await import('../../late.mjs')).default, 'loaded')"),
      ),
    },
    'devices and earlier descriptors stay real': {
      steps: steps(
        run("fs.writeFileSync(os.devNull, 'x'); fs.writeSync(early, 'x'); debugger"),
        'Then there should be a file "$TEST_DIR/early.log" in "os" fs',
        run('assert(fs.fstatSync(early).size > 0)'),
      ),
    },
    'the temp directory exists': {
      steps: run("fs.rmdirSync(fs.mkdtempSync(path.join(os.tmpdir(), 'x-')))"),
    },
    'the project can be changed, but not on the disk': {
      only: 'mem',
      steps:
        steps(
          run("fs.writeFileSync(files.testDir + '/out', '')"),
          'Then there should be a file "$TEST_DIR/out"',
          run("fs.renameSync(files.testDir + '/template.txt', 'out')"),
          WROTE,
          run("fs.rmSync(files.testDir + '/features', { recursive: true })"),
          'Then there should be a directory "$TEST_DIR/features" in "os" fs',
        ) + LEFT_THE_PROJECT,
    },
    'any node_modules shows, and nothing else': {
      only: 'mem',
      steps: steps(
        run("fs.copyFileSync(files.testDir + '/../elsewhere/node_modules/generator/template.txt', 'out')"),
        WROTE,
        run("assert(!fs.existsSync(files.testDir + '/../elsewhere/secret.txt'))"),
        run("assert.deepEqual(fs.readdirSync('/'), [path.basename(files.cwd)])"),
      ),
    },
    'a child starts in the directory of the scenario': {
      only: 'os',
      steps:
        steps(
          run("cp.execSync('echo > out'); await util.promisify(cp.execFile)('mkdir', ['sub'])"),
          run("cp.spawnSync('touch', ['deep'], { cwd: 'sub' })"),
          WROTE,
          'And there should be a file "sub/deep"',
        ) + LEFT_THE_PROJECT,
    },
    'no child starts off the disk': {
      only: 'mem',
      steps: run("await util.promisify(cp.exec)('echo > out')"),
      fails: ['Cannot start "echo > out": a process sees only the disk', '@fs:os'],
    },
    'a module that exists only in memory': {
      only: 'mem',
      steps: steps('Given there is a file "plugin.mjs"', run("await import(path.resolve('plugin.mjs'))")),
      fails: 'plugin.mjs" is in "mem" fs, but Node loads modules only from the disk',
    },
    'a module that exists nowhere': {
      steps: run("require(path.resolve('plugin.js'))"),
      fails: 'Cannot find module',
      without: 'only from the disk',
    },
  },
} satisfies CaseTable

/** For a run in which `early.cjs` is loaded first. The scenario also fails for the refusals that it has caught. */
export const EVERY_EARLY_REFERENCE = {
  'every function that was kept is refused': {
    steps: run('await callEach(); throw new Error(`all were refused`)'),
    fails: ['all were refused', 'loaded before'],
  },
}
