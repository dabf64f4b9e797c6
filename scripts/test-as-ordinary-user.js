// Root passes every permission check, and so hides bugs. This runs the tests again as `nobody`, under umask 077,
// in a copy of the built checkout. Tests that install packages are left out. Arguments narrow the run by path.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { testFiles } from './test-files.js'

const NOBODY = 65534
const base = mkdtempSync(join(tmpdir(), 'cfs-user-'))
const [copy, home] = [join(base, 'checkout'), join(base, 'home')]
const asRoot = process.getuid() === 0

try {
  mkdirSync(home)
  execFileSync('cp', ['-a', '.', copy])
  if (asRoot) execFileSync('chown', ['-hR', `${NOBODY}:${NOBODY}`, base])
  process.umask(0o077)
  const installsNothing = (file) => !readFileSync(file, 'utf8').includes('harness/installed.js')
  const tests = testFiles(process.argv.slice(2)).filter(installsNothing)
  const cucumber = 'node_modules/@cucumber/cucumber/bin/cucumber.js'
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, RUNS: process.env.RUNS }
  for (const args of [['scripts/run-tests.js', ...tests], [cucumber]]) {
    const user = asRoot ? { uid: NOBODY, gid: NOBODY } : {}
    if (spawnSync(process.execPath, args, { cwd: copy, env, stdio: 'inherit', ...user }).status !== 0)
      process.exitCode = 1
  }
} finally {
  rmSync(base, { recursive: true, force: true })
}
