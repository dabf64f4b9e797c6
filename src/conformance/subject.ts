import { equal, fail } from 'node:assert/strict'
import type { FsPath } from '../fs-path/fs-path.js'
import type { FileSystem } from '../fs/file-system.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { codeOf } from '../support/errors.js'

export const FEATURES = ['symlinks', 'hardLinks', 'modes', 'times', 'owners', 'emptyDirectories'] as const

/** What a backend may lack. The suite then checks that it says so with `ENOTSUP`. */
export type Feature = (typeof FEATURES)[number]

export interface Subject {
  readonly fs: FileSystem
  /** A path in the fixture, written with `/`. */
  readonly at: (relative: string) => AbsolutePath
  readonly text: (relative: string) => Promise<string>
  readonly names: (relative: string) => Promise<string[]>
  readonly has: (feature: Feature) => boolean
}

export interface Rule {
  readonly name: string
  readonly needs?: readonly Feature[]
  readonly run: (subject: Subject) => Promise<void>
}

export const ALL_BYTES = Buffer.from(Array.from({ length: 70_000 }, (_, index) => (index * 7) % 256))
export const ODD_NAMES = ['.hidden', '__proto__', 'a b#%20&+.txt', 'ünï-名.txt']

export async function buildFixture(directory: FsPath, has: Subject['has']): Promise<void> {
  const files = {
    'file.txt': 'hello',
    'blank.txt': '',
    'dir/inner.txt': 'inner',
    'dir/deep/leaf.txt': 'leaf',
    'run.sh': 'true',
  }
  for (const [name, text] of Object.entries(files)) await directory.join(name).writeText(text)
  for (const name of ODD_NAMES) await directory.join('odd', name).writeText(name)
  await directory.join('bytes.bin').writeBytes(ALL_BYTES)
  if (has('emptyDirectories')) await directory.join('empty').mkdir()
  if (has('modes')) await directory.join('run.sh').chmod(0o755)
  if (!has('symlinks')) return
  const links = {
    'to-file': 'file.txt',
    'to-dir': 'dir',
    'to-deep': 'dir/deep',
    dangling: 'nowhere',
    loop: 'loop',
  }
  for (const [name, target] of Object.entries(links)) await directory.join(name).symlinkTo(target)
  await directory.join('dir/up').symlinkTo('../file.txt')
}

export async function refuses(code: string, operation: Promise<unknown>): Promise<void> {
  await operation.then(
    () => fail(`expected ${code}, but the operation succeeded`),
    (error: unknown) => equal(codeOf(error), code, `expected ${code}, but got ${String(error)}`),
  )
}

export const bytes = (text: string): Uint8Array => Buffer.from(text)
