import { it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from './host.js'

/** Files on a server: `app/conf/a.txt` holds "original". */
interface Overlapping {
  readonly imports: string
  /** The code that opens a directory, and the code that opens it with credentials that the server refuses. */
  open(directory: string): string
  refused(directory: string): string
  snapshot(): unknown
}

const write = (path: string, fs: string, text: string) =>
  `Given there is a file "${path}" in "${fs}" fs with content:\n"""\n${text}\n"""\n`

/** What must hold for several filesystems over the same files. */
export function itKnowsOverlaps(prepare: () => Overlapping): void {
  function start() {
    const files = prepare()
    const host = Host.with(
      `{ filesystems: {
        first: ${files.refused('app')},
        one: ${files.open('app')},
        same: () => ${files.open('app')},
        inner: ${files.open('app/conf')},
        outer: ${files.open('')},
        last: ${files.refused('app')},
      } }`,
      `${files.imports}
      When('the test calls {word} from {string} in {word} to {string} in {word}', (verb, a, aFs, b, bFs) =>
        files.path(a, aFs)[verb](files.path(b, bFs)))
      When('the test is refused', () => assert.rejects(files.path('conf/a.txt', 'last').writeText('')))
      When('the run is killed', () => process.kill(process.pid, 'SIGKILL'))`,
    )
    const before = files.snapshot()
    return { host, assertUnchanged: () => expect(files.snapshot()).to.deep.equal(before) }
  }
  const changes =
    write('conf/a.txt', 'one', '1') + write('conf/a.txt', 'same', '22') + write('a.txt', 'inner', '333')

  it('put back a file that was changed through several filesystems, with credentials that work', async () => {
    const { host, assertUnchanged } = start()
    assertPassed(
      await host.play(`Scenario: written\n${changes}When the test is refused
        Scenario: written and removed\n${write('a.txt', 'inner', '1')}Given there is no directory "conf" in "same" fs`),
    )
    assertUnchanged()
  })

  it('recover such a file after a killed run', async () => {
    const { host, assertUnchanged } = start()
    await host.play(`${changes}When the run is killed`)
    assertPassed(await host.play('Then there should be a file "a.txt" in "inner" fs'))
    assertUnchanged()
  })

  it('refuse to compare, move or copy a path onto itself by way of another filesystem', async () => {
    const { host, assertUnchanged } = start()
    const { scenarios } = await host.play(`
      Scenario: compare
        Then directory "conf" in "one" fs should equal "/" in "inner" fs
      Scenario: move
        When the test calls moveTo from "conf/a.txt" in one to "conf/a.txt" in same
      Scenario: copy
        When the test calls copyTo from "conf/a.txt" in one to "a.txt" in inner`)
    expect(scenarios[0]?.message).to.include('are the same path')
    expect(scenarios[1]?.message).to.include('onto or into itself')
    expect(scenarios[2]?.message).to.include('onto or into itself')
    assertUnchanged()
  })

  it('refuse to update an expected directory that holds the actual one', async () => {
    const { host, assertUnchanged } = start()
    const { scenarios } = await host.play(
      'Then directory "/" in "inner" fs should equal "app" in "outer" fs',
      { env: { CUCUMBER_FS_UPDATE: '1', CI: '' } },
    )
    expect(scenarios[0]?.message).to.include('inside')
    assertUnchanged()
  })
}
