import { execSync } from 'node:child_process'
import { cpSync, rmSync, symlinkSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Host } from './host.js'
import { ROOT, scratch } from './scratch.js'

export function shell(command: string, cwd: string): string {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:npm_(?!config_)|NODE_TEST)/.test(name)),
  )
  return execSync(command, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })
}

/** The source as it is now, with nothing built or installed. Building here would pull `dist` from under other tests. */
export function copyOfSource(): string {
  const copy = scratch()
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => !['node_modules', 'dist', '.git'].includes(basename(path)),
  })
  return copy
}

let packed: { tarball: string; files: string[] } | undefined

export function pack(): { tarball: string; files: string[] } {
  if (packed) return packed
  const source = copyOfSource()
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'), 'junction')
  const [{ filename, files }] = JSON.parse(shell('npm pack --json', source))
  rmSync(join(source, 'node_modules'))
  packed = { tarball: join(source, filename), files: files.map(({ path }) => path) }
  return packed
}

/** A project outside the checkout, with these packages installed as a user would install them. */
export function installedHost(...packages: string[]): Host {
  const host = new Host({ 'package.json': '{ "private": true }' }, { linked: false })
  shell(`npm install --save-dev --prefer-offline ${packages.map((name) => `"${name}"`).join(' ')}`, host.dir)
  return host
}
