import { readFileSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const ECHO = `
  Given('I see {string}', (text) => console.log('SAW', text))
  Given('I see:', (block) => console.log('SAW', block.raw?.().join() ?? block))`

const seen = (output: string) => [...output.matchAll(/SAW (.*)/g)].map(([, text]) => text)

describe('variables', () => {
  it("reach the host's steps, once and as whole words, and reports keep the text as written", async () => {
    const host = Host.with(`{ variables: { LOOP: '$CWD', N: ((n) => () => String(++n))(0) } }`, ECHO)
    const outcome = await host.play(
      `
      Given I see "$TEST_DIR/a $WOKRING_DIR $LOOP $N $N"
      And I see "$$CWD $HOME $1 $CWD_X \${CWD} $$"
      And I see:
        """
        $CWD
        """
      And I see:
        | $CWD | $N |`,
      { args: ['--format', 'json:report.json'] },
    )
    const { dir } = host
    expect(seen(outcome.output)).to.deep.equal([
      `${dir}/a ${dir} $CWD 1 2`,
      '$CWD $HOME $1 $CWD_X ${CWD} $$',
      dir,
      `${dir},3`,
    ])
    expect(readFileSync(host.path('report.json'), 'utf8')).to.include('$TEST_DIR/a')
  })

  it("stay out of the host's steps when told to", async () => {
    const { output } = await Host.with('{ expandInAllSteps: false }', ECHO).play('Given I see "$CWD"')
    expect(seen(output)).to.deep.equal(['$CWD'])
  })

  it('are literal text in paths, YAML and placeholders', async () => {
    const host = Host.with(String.raw`{ tempDir: true, variables: { ODD: '"a": [b] #<regexp:c+' } }`)
    const outcome = await host.play(`
      Given there is a file "$ODD" with content:
        """
        $ODD/> $ODD
        """
      Then there should be only these files:
        """
        - $ODD: $ODD/> <regexp:$ODD/>
        """`)
    assertPassed(outcome)
  })
})
