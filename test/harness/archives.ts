import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'
import { packTar, type TarHeader } from 'modern-tar'
import { FsPath, osFs } from '../../src/index.js'

export const disk = (...parts: string[]) => new FsPath(osFs(), join(...parts))

export function sh(script: string, cwd: string): string {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' }
  return execFileSync('sh', ['-ec', `umask 022; ${script}`], { cwd, env, encoding: 'utf8', stdio: 'pipe' })
}

/** Each entry's mode and bytes or target, as node:fs sees them. */
export function survey(directory: string, prefix = ''): Record<string, string> {
  const found = readdirSync(directory).flatMap((name) => {
    const path = join(directory, name)
    const stats = lstatSync(path)
    const mode = stats.mode.toString(8)
    if (stats.isSymbolicLink()) return [[prefix + name, `-> ${readlinkSync(path)}`]]
    if (stats.isDirectory())
      return [[prefix + name, mode], ...Object.entries(survey(path, `${prefix}${name}/`))]
    return [[prefix + name, `${mode} ${createHash('md5').update(readFileSync(path)).digest('hex')}`]]
  })
  return Object.fromEntries(found)
}

export type Crafted = Partial<TarHeader> & { name: string; text?: string }

/** A tar with exactly these headers, such as no tool would write. */
export function craftTar(...entries: Crafted[]): Promise<Uint8Array> {
  return packTar(
    entries.map(({ text = '', ...header }) => ({ header: { size: text.length, ...header }, body: text })),
  )
}

export function failureOf(attempt: Promise<unknown>): Promise<string> {
  return attempt.then(
    () => 'it succeeded',
    (error: Error) => error.message,
  )
}
