import { once } from 'node:events'
import {
  appendFileSync,
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { checkout, UPHEAVAL } from '../harness/checkout.js'
import { assertPassed, type Host } from '../harness/host.js'
import { picture } from '../harness/picture.js'
import { isRoot } from '../harness/scratch.js'

const IDLE = 'Then there should be a directory "work"'
const OVERWRITE = 'Given there is a file "work/config.txt" with content "ours"'

async function killed(steps: string, host = checkout()): Promise<{ host: Host; journal: string }> {
  const { code } = await host.play(`${steps}\n  And the run is killed`)
  expect(code).to.equal(null)
  const journal = readdirSync(host.tmp).find((name) => name.startsWith('cucumber-fs-undo-')) ?? 'none'
  return { host, journal: join(host.tmp, journal) }
}

const config = (host: Host) => readFileSync(host.path('work/config.txt'), 'utf8')

describe('after a kill', () => {
  for (const args of [[], ['--parallel', '2']]) {
    it(`the next run ${args.join(' ')} puts everything back first, and says so`, async () => {
      const host = checkout()
      const before = picture(host.path('work'))
      await killed(`${UPHEAVAL}\n  And the working directory is temporary\n  And there is a file "a"`, host)
      expect(config(host)).to.equal('overwritten')
      const check =
        'Scenario: sees the original\n  Then there should be a file "work/config.txt" with content "original"\n'
      const outcome = await host.play(check + check, { args })
      assertPassed(outcome)
      expect(
        outcome.output.match(/An earlier run did not clean up\. Put back \d+ paths/g),
        outcome.output,
      ).to.have.length(1)
      expect(picture(host.path('work'))).to.deep.equal(before)
      expect(readdirSync(host.tmp)).to.deep.equal([])
    })
  }

  it('what someone has changed since is left alone, and the original is named', async () => {
    const { host } = await killed(
      `${OVERWRITE}\n  And there is a file "work/made/ours.txt"\n  And there is no file "work/run.sh"`,
    )
    host.write({ 'work/config.txt': 'mine', 'work/made/mine.txt': 'mine' })
    const { output } = await host.play(IDLE)
    const [, kept] =
      /config\.txt" on os was not put back: it has been changed since.*The original is at (\S+)/.exec(
        output,
      ) ?? []
    expect([config(host), readFileSync(kept, 'utf8')]).to.deep.equal(['mine', 'original'])
    expect(readdirSync(host.path('work/made'))).to.deep.equal(['mine.txt'])
    expect(existsSync(host.path('work/run.sh'))).to.equal(true)
    expect((await host.play(IDLE)).output).not.to.include('earlier run')
    expect(existsSync(kept)).to.equal(true)
  })

  it('a removed directory that has been made again gets its files back, beside the new ones', async () => {
    const { host } = await killed('Given there is no directory "work/src"')
    await host.write({ 'work/src/new.txt': '' }).play(IDLE)
    expect(readdirSync(host.path('work/src'))).to.have.members(['a.txt', 'deep', 'new.txt'])
  })

  it('a change that the kill cut short is undone', async () => {
    const { host, journal } = await killed(OVERWRITE)
    const log = join(journal, 'journal.jsonl')
    writeFileSync(log, readFileSync(log, 'utf8').slice(0, -10))
    await host.play(IDLE)
    expect(config(host)).to.equal('original')
  })

  it('another project leaves the journal alone', async () => {
    const { host, journal } = await killed(OVERWRITE)
    assertPassed(await checkout().play(IDLE, { env: { TMPDIR: host.tmp } }))
    expect([config(host), existsSync(journal)]).to.deep.equal(['ours', true])
  })

  const spoilers: Record<string, [(journal: string) => void, string]> = {
    'a directory open to others': [
      (journal) => chmodSync(journal, 0o777),
      'another user could have written it',
    ],
    'a log open to others': [
      (journal) => chmodSync(join(journal, 'journal.jsonl'), 0o660),
      'another user could have written it',
    ],
    ...(isRoot && {
      'another owner': [(journal) => chownSync(journal, 65534, 65534), 'another user could have written it'],
    }),
    'a damaged log': [(journal) => appendFileSync(join(journal, 'journal.jsonl'), 'noise\n'), 'is damaged'],
    'a later format': [
      (journal) => writeFileSync(join(journal, 'journal.jsonl'), '{"version":2}\n'),
      'needs a later cucumber-fs',
    ],
  }
  for (const [name, [spoil, reason]] of Object.entries(spoilers)) {
    it(`a journal with ${name} is kept and not replayed`, async () => {
      const { host, journal } = await killed(OVERWRITE)
      expect(statSync(journal).mode & 0o777).to.equal(0o700)
      spoil(journal)
      const outcome = await host.play(IDLE)
      assertPassed(outcome)
      expect(outcome.output).to.include(reason)
      expect([config(host), existsSync(journal)]).to.deep.equal(['ours', true])
    })
  }

  // Never edit this log: it is what users of the first release have on their disks.
  it('a journal of format version 1 is replayed whole', async () => {
    const { host, journal } = await killed(OVERWRITE)
    const at = (name: string) => JSON.stringify(host.path(`work/${name}`))
    const stamp = (name: string) => {
      const { mode, size, mtimeMs, ctimeMs } = statSync(host.path(`work/${name}`))
      return `"file ${mode & 0o7777} ${size} ${mtimeMs} ${ctimeMs}"`
    }
    mkdirSync(host.path('work/made'))
    chmodSync(host.path('work/made'), 0o755)
    writeFileSync(join(journal, '7-config.txt'), 'from version 1')
    const lines = [
      `{"version":1,"project":${JSON.stringify(host.dir)}}`,
      `{"path":${at('config.txt')},"original":{"kind":"file","mode":416,"mtimeMs":86400000,"atimeMs":86400000,"copy":"7-config.txt"}}`,
      `{"path":${at('config.txt')},"changing":1}`,
      `{"path":${at('config.txt')},"left":${stamp('config.txt')}}`,
      `{"path":${at('made')},"original":{"kind":"absent"}}`,
      `{"path":${at('made')},"left":"directory 493"}`,
      `{"path":${at('was-link')},"original":{"kind":"symlink","target":"src"}}`,
      `{"path":${at('was-link')},"left":"absent"}`,
      `{"path":${at('run.sh')},"original":{"kind":"absent"}}`,
      `{"path":${at('run.sh')},"left":${stamp('run.sh')}}`,
      `{"path":${at('run.sh')},"released":true}`,
    ]
    writeFileSync(join(journal, 'journal.jsonl'), `${lines.join('\n')}\n`)
    expect(journal).to.match(/cucumber-fs-undo-[\da-f]{10}-[\da-f]{10}-\d+-\d+-[\da-z]+$/)
    await host.play(IDLE)
    const after = picture(host.path('work'))
    expect(after['./config.txt']).to.equal(`100640 ${Buffer.from('from version 1').toString('hex')} 86400000`)
    expect(after).to.include.keys('./was-link', './run.sh').and.not.to.have.property('./made')
  })
})

it('the journal of a run that is alive is never touched', async () => {
  const host = checkout().write({ 'other/a.feature': `Feature: other\nScenario: idle\n${IDLE}` })
  const first = host.feature(`${OVERWRITE}\nAnd the run waits for "go"`).start()
  while (!String(await once(first.child.stdout!, 'data')).includes('WAITING'));
  const second = await host.run({ args: ['--import', 'features/support/files.mjs', 'other'] })
  const during = config(host)
  host.write({ go: '' })
  assertPassed(second)
  assertPassed(await first.outcome)
  expect([during, config(host)]).to.deep.equal(['ours', 'original'])
})
