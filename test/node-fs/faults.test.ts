import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { it } from 'node:test'
import { expect } from 'chai'
import { describeCases, doc, steps, type Case } from '../harness/cases.js'
import { Host } from '../harness/host.js'

const require = createRequire(import.meta.url)
const { WRITERS } = require('./fixtures/meet-faults.cjs') as { WRITERS: string[] }

const options = "vocabularies: ['native', 'commands', 'faults']"
const files = {
  'meet.cjs': readFileSync(require.resolve('./fixtures/meet-faults.cjs')),
  'common.cjs': "module.exports = 'common'",
  'module.mjs': "export default 'module'",
}
const supportWith = (api: string): string => `
  import meet from '../../meet.cjs'
  When(/^the code does (.*)$/, (words) => meet(${api}, ...words.split(' ')))`

const DATA = steps(
  'Given there is a file "data/file"',
  'And there is a directory "data/sub"',
  'And there is a symlink "data/link" to "file"',
  'And there is a file "outside" with content:',
  doc('0123456789'),
)

/** What holds wherever the code runs. `does` gives the step that runs a task of meet-faults.cjs. */
function casesFor(does: (task: string) => string, only?: Case['only']): Record<string, Case> {
  const cases: Record<string, string[]> = {
    'once fails one call': [
      'And writing "out" fails with "EIO" once',
      does('write ok other'),
      does('write EIO out'),
      does('write ok out'),
    ],
    'the disk recovers': [
      'And the disk is full',
      'And writing "a" fails with "EROFS"',
      does('write EROFS a'),
      does('write ENOSPC b'),
      'And the disk recovers',
      does('write ok a'),
    ],
    'room is counted across writes': [
      'And the disk is full after 15 bytes',
      does('write ok a'),
      does('write ENOSPC b'),
      'Then there should be a file "b" with content:',
      doc('01234'),
    ],
    'a copy that does not fit is removed': [
      'And the disk is full after 3 bytes',
      does('call ENOSPC copyFile outside copy'),
      does('call ENOSPC cp outside copy'),
      'Then there should be no file "copy"',
    ],
    'recursive calls meet faults deep down': [
      'And removing "file" fails with "EPERM"',
      'And there is a directory "data/sub/deep"',
      'And reading "data/sub/deep" fails with "EACCES"',
      does('call EPERM rm data recursive'),
      does('call EACCES readdir data recursive'),
      does('call EACCES cp data/sub copy recursive'),
      'Then there should be a file "data/file"',
    ],
    'rm tries again': [
      'And removing "data/file" fails with "EBUSY" once',
      does('retry data'),
      'Then there should be no directory "data"',
    ],
    'other actions and our own steps go on': [
      'And writing "data" fails with "EACCES"',
      'And there is a file "data/ours"',
      does('call ok readFile data/ours'),
      does('call ok mkdir data recursive'),
      does('write EACCES data/theirs'),
    ],
    'modules still load': ['And reading "$TEST_DIR/*" fails with "EIO"', does('load')],
  }
  for (const action of ['reading', 'writing', 'removing', 'renaming'])
    cases[`${action} fails as it really would`] = [
      `And ${action} "data/*" fails with "ENOENT"`,
      does(`compare ${action}`),
    ]
  for (const writer of WRITERS)
    cases[`a full disk leaves part of the file: ${writer}`] = [
      'And the disk is full after 7 bytes',
      does(`fill ${writer}`),
      'Then there should be a file "out" with content:',
      doc('0123456'),
    ]
  return Object.fromEntries(
    Object.entries(cases).map(([name, lines]) => [name, { only, steps: DATA + steps(...lines) }]),
  )
}

const inProcess = (task: string): string => `When the code does ${task}`
const asProgram = (task: string): string => `When I successfully run \`node $TEST_DIR/meet.cjs ${task}\``

describeCases('faults through nodeFs()', {
  options,
  files,
  support: `${supportWith('files.nodeFs()')}
    When('the code opens {string}', function (name) { this.fd = files.nodeFs().openSync(name, 'w') })
    Then('its next write fails', function () {
      assert.throws(() => files.nodeFs().writeSync(this.fd, 'x'), { code: 'EIO', syscall: 'write' })
    })`,
  cases: {
    ...casesFor(inProcess),
    'a file that is already open': {
      steps: steps(
        'When the code opens "log"',
        'And writing "log" fails with "EIO"',
        'Then its next write fails',
      ),
    },
    'an unknown code': { steps: 'Given reading "a" fails with "EACCESS"', fails: 'Did you mean "EACCES"?' },
    'a glob that can match nothing': {
      steps: 'Given reading "../a" fails with "EIO"',
      fails: 'can match nothing',
    },
    'nothing to recover from': { steps: 'When the disk recovers', fails: 'No fault has been named' },
    'a fault under Then': { steps: 'Then the disk is full', fails: 'checks nothing' },
  },
})

describeCases('faults through interception', {
  options,
  files,
  support: `import 'cucumber-fs/intercept'\n${supportWith('fs')}`,
  cases: casesFor(inProcess),
})

describeCases('faults in the Node programs of a command', {
  options,
  files,
  cases: {
    ...casesFor(asProgram, 'os'),
    'through a script, beside NODE_OPTIONS of the scenario': {
      only: 'os',
      steps: steps(
        'Given the disk is full',
        'And I set the environment variable "NODE_OPTIONS" to "--title=mine"',
        'When I run the following script:',
        doc('node "$TEST_DIR/meet.cjs" write ENOSPC a && node -p process.title > title; cat title'),
        'Then the stdout should contain "mine"',
      ),
    },
    'through npm, which does not fail in their place': {
      only: 'os',
      steps: steps(
        `Given there is a file "package.json" with content '{ "scripts": { "save": "node $TEST_DIR/meet.cjs write ENOSPC a" } }'`,
        'And the disk is full',
        'When I successfully run `npm run save`',
      ),
    },
    'no preload without a fault': {
      only: 'os',
      steps: steps(
        'When I run `node -p process.env.NODE_OPTIONS`',
        'Then the stdout should not contain "preload"',
      ),
    },
  },
})

it('a fault that nothing ran into fails a scenario that would have passed', async () => {
  const support = `${supportWith('files.nodeFs()')}\nWhen('it is skipped', () => 'skipped')`
  const host = Host.with(`{ tempDir: true, ${options} }`, support, files)
  const { scenarios } = await host.play(`
    Scenario: unmet
      Given writing "a" fails with "EIO"
      And removing "a" fails with "EBUSY" once
      And the disk is full after 1 KiB
      When the code does write EIO a
      And the disk recovers
    Scenario: failed anyway
      Given the disk is full
      Then there should be a file "a"
    Scenario: skipped
      Given the disk is full
      When it is skipped`)
  const [unmet, failed, skipped] = scenarios
  expect(unmet.message).to.match(
    /these faults.*\n\n\s+removing "a" fails with "EBUSY" once\n\s+the disk is full after/,
  )
  expect(unmet.message).to.include('All that was written had room.').and.not.include('EIO')
  expect(failed.message).not.to.include('Nothing ran into')
  expect(failed.attachments.join()).to.include('Nothing ran into this fault')
  expect(skipped.message).to.equal('')
  expect(readdirSync(host.tmp)).to.deep.equal([])
})
