import { describe, it } from 'node:test'
import { expect } from 'chai'
import { DESCRIPTOR_SCRIPTS, SCRIPTS, type Script } from './scripts.js'
import {
  callerOf,
  outcome,
  plain,
  reference,
  snapshot,
  SUBJECTS,
  type Form,
  type Subject,
} from './subjects.js'

process.umask(0o022)

/** Their results are descriptors, random names and handles, which the scripts look at in their own way. */
const OPAQUE = ['open', 'mkdtemp', 'opendir']

async function transcript(script: Script, subject: Subject, form: Form): Promise<string[]> {
  const { fs, root } = subject
  const lines: string[] = []
  const note = (value: unknown) =>
    void lines.push(
      JSON.stringify(plain(value, root), (_, item) => (typeof item === 'bigint' ? `${item}n` : item)),
    )
  const call = async (name: string, ...args: unknown[]) => {
    const pending = callerOf(fs, form)(name, ...args)
    note([name, await outcome(OPAQUE.includes(name) ? pending.then(() => 'done') : pending, root)])
    return pending.catch(() => undefined)
  }
  await script(call, (path) => `${root}/${path}`, note)
  for (const entry of Object.entries(await snapshot(subject)).toSorted(([a], [b]) => a.localeCompare(b)))
    note(entry)
  return lines
}

for (const [name, make] of Object.entries(SUBJECTS)) {
  describe(`nodeFs over ${name}, beside node:fs`, { skip: process.platform !== 'linux' }, () => {
    for (const [title, script] of Object.entries({ ...SCRIPTS, ...DESCRIPTOR_SCRIPTS })) {
      it(title, async () => {
        for (const form of ['sync', 'callback', 'promise'] as const) {
          if ((form === 'sync' && name === 'server') || (form === 'promise' && title in DESCRIPTOR_SCRIPTS))
            continue
          const [actual, expected] = [
            await transcript(script, make(), form),
            await transcript(script, reference(), form),
          ]
          const at = expected.findIndex((line, index) => line !== actual[index])
          expect(actual, `${form}, line ${at}: ${actual[at]} for ${expected[at]}`).to.deep.equal(expected)
        }
      })
    }
  })
}
