import { describe, it } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { expect } from 'chai'
import {
  callerOf,
  outcome,
  reference,
  snapshot,
  SUBJECTS,
  type Caller,
  type Form,
  type Subject,
} from './subjects.js'

process.umask(0o022)

const NAMES = ['file', 'dir', 'empty', 'to-file', 'to-sub', 'dangling', 'loop', 'new']
const PATHS = [
  ...NAMES,
  ...NAMES.map((name) => `${name}/`),
  'file/x',
  'file/x/',
  'new/x',
  'new/x/',
  'dangling/x',
  'file/.',
  'empty/.',
  'dir//./inner',
  'dir/sub/new',
  'to-sub/../inner',
  'to-sub/deep',
  'new/../file',
  'file/../file',
]

type Probe = (call: Caller, path: string, root: string) => Promise<unknown>

const one =
  (name: string, ...rest: unknown[]): Probe =>
  (call, path) =>
    call(name, path, ...rest)
const from =
  (name: string, other: string, ...rest: unknown[]): Probe =>
  (call, path, root) =>
    call(name, `${root}/${other}`, path, ...rest)
const to =
  (name: string, other: string, ...rest: unknown[]): Probe =>
  (call, path, root) =>
    call(name, path, `${root}/${other}`, ...rest)
const opening =
  (flags: string): Probe =>
  async (call, path) => {
    const opened = await call('open', path, flags)
    await (typeof opened === 'number' ? call('close', opened) : opened.close())
  }

const PROBES: Record<string, Probe> = {
  ...Object.fromEntries(
    [
      'stat',
      'lstat',
      'exists',
      'access',
      'realpath',
      'readlink',
      'readFile',
      'readdir',
      'mkdir',
      'rmdir',
      'unlink',
      'rm',
    ].map((name) => [name, one(name)]),
  ),
  ...Object.fromEntries(['r', 'r+', 'w', 'wx', 'a+'].map((flags) => [`open ${flags}`, opening(flags)])),
  writeFile: one('writeFile', 'new text'),
  appendFile: one('appendFile', 'more'),
  truncate: one('truncate', 3),
  chmod: one('chmod', 0o750),
  utimes: one('utimes', 1, 2),
  'mkdir -p': one('mkdir', { recursive: true }),
  'rm -rf': one('rm', { recursive: true, force: true }),
  symlink: (call, path) => call('symlink', 'file', path),
  'link onto': from('link', 'file'),
  'link from': to('link', 'linked'),
  'rename a file onto': from('rename', 'dir/inner'),
  'rename a directory onto': from('rename', 'dir/sub'),
  'rename from': to('rename', 'renamed'),
  'copyFile onto': from('copyFile', 'dir/inner'),
  'copyFile from': to('copyFile', 'copied'),
}

async function run(probe: Probe, subject: Subject, form: Form, path: string) {
  const { fs, root } = subject
  const result = await outcome(probe(callerOf(fs, form), `${root}/${path}`, root), root)
  return { result, left: await snapshot(subject) }
}

describe('nodeFs and node:fs, given awkward paths', { skip: process.platform !== 'linux' }, () => {
  const FORMS = { memory: 'sync', copyOnWrite: 'callback', server: 'promise' } as const
  for (const [title, probe] of Object.entries(PROBES)) {
    it(`agree on ${title}`, async () => {
      const disagreements: string[] = []
      for (const path of PATHS) {
        // Node itself says ENOENT or ENOTDIR, by the form of the call.
        if (title === 'mkdir -p' && path === 'dangling/x') continue
        // Two errors apply, and versions of Linux differ in which they give.
        if (title === 'rename a file onto' && path === 'dir/') continue
        const expected = await run(probe, reference(), 'callback', path)
        for (const [name, form] of Object.entries(FORMS)) {
          const actual = await run(probe, SUBJECTS[name](), form, path)
          if (isDeepStrictEqual(actual, expected)) continue
          const results = [actual, expected].map(({ result }) => JSON.stringify(result))
          disagreements.push(
            `${path} on ${name}: ${results[0] === results[1] ? 'other files are left' : results.join(', not ')}`,
          )
        }
      }
      expect(disagreements.join('\n')).to.equal('', disagreements.join('\n'))
    })
  }
})
