import { execFileSync } from 'node:child_process'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './project.js'

/** Installs and builds a commit of this repository in a new directory, with today's benchmark steps. */
export function buildCommit(commit, directory) {
  const quietly = (cwd, program, ...args) =>
    execFileSync(program, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] })
  quietly(ROOT, 'git', 'clone', '--quiet', '--no-checkout', '.', directory)
  quietly(directory, 'git', 'switch', '--quiet', '--detach', '--', commit)
  quietly(directory, process.execPath, 'scripts/set-up.js')
  cpSync(join(ROOT, 'bench/steps'), join(directory, 'bench/steps'), { recursive: true })
  return directory
}
