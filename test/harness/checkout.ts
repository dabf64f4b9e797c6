import { chmodSync, linkSync, mkdirSync, symlinkSync, utimesSync } from 'node:fs'
import { Host } from './host.js'

const STEPS = `
  const die = () => process.kill(process.pid, 'SIGKILL')
  Given('the run is killed', die)
  Given('the program writes {string}', (name) => fs.writeFileSync(name, 'from the program'))
  Given('the program removes {string}', (name) => fs.rmSync(name, { recursive: true }))
  Given('the program moves {string} to {string}', (from, to) => fs.renameSync(from, to))
  Given('the program links {string} to {string}', (name, target) => fs.symlinkSync(target, name))
  Given('the program locks {string}', (name) => fs.chmodSync(name, 0o555))
  Given('the run waits for {string}', { timeout: -1 }, async (name) => {
    console.log('WAITING')
    while (!fs.existsSync(name)) await new Promise((resolve) => setTimeout(resolve, 20))
  })`

/** A project with files of its own in `work/`, which a run must leave as it finds them. */
export function checkout(options = '', code = ''): Host {
  const host = Host.with(options, STEPS + code, {
    'work/config.txt': 'original',
    'work/run.sh': 'echo',
    'work/src/a.txt': 'a',
    'work/src/deep/b.txt': 'b',
    'work/shared.txt': 'shared',
  })
  mkdirSync(host.path('work/empty'))
  symlinkSync('src', host.path('work/link'))
  linkSync(host.path('work/shared.txt'), host.path('work/twin.txt'))
  chmodSync(host.path('work/run.sh'), 0o750)
  chmodSync(host.path('work/src/deep'), 0o555)
  for (const name of ['config.txt', 'src/a.txt', 'src', '']) utimesSync(host.path(`work/${name}`), 1e9, 1e9)
  return host
}

export const UPHEAVAL = `
  Given the working directory is "work"
  And there is a file "config.txt" with content "overwritten"
  And there is a file "new/deep/file.txt"
  And there is a file "link/through.txt"
  And file "run.sh" permission is 0600
  And file "run.sh" was modified 3 days ago
  And there is no file "twin.txt"
  And there is a file "shared.txt" with content "changed"
  And there is no file "shared.txt"
  And I move "src" to "moved"
  And there is a file "moved/a.txt" with content "edited after the move"
  And there is no directory "empty"
  And there is a symlink "empty" to "new"
  And there is a file "empty/beyond-the-link.txt"
  And there is no file "link"
  And there is a directory "link"
  And there is a file "src"
  And directory "new" permission is 0000
  And the working directory is "moved"`
