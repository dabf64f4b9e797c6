import { delimiter } from 'node:path'
import { expectPermission } from '../../check/attributes.js'
import { expectOutput, expectOutputSize } from '../../check/command-output.js'
import { expectStatus } from '../../check/command-status.js'
import { expectEach } from '../../check/expect-each.js'
import { expectOtherPermission } from '../../check/negations.js'
import { expectKind } from '../../check/presence.js'
import { patternOf, soughtPattern, soughtText, type Sought } from '../../check/sought-text.js'
import { signalNamed } from '../../commands/keys.js'
import { shebangIn } from '../../commands/shebang.js'
import { splitWords } from '../../commands/split-words.js'
import { CommandEnvironment } from '../../scenario/command-environment.js'
import { script } from '../commands/commands.js'
import { dialogueWith, variableTable } from '../commands/interactive.js'
import {
  channel,
  checkOutcome,
  checkOutput,
  commandLine,
  commandsOf,
  ended,
  fromOneCommand,
  outcome,
  WAITS,
} from '../commands/reading.js'
import { docString, flag, number, oneOf, quoted, text, type BlockSlot } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { action, check, type Step } from '../step.js'
import { asCommand, asExpected, asRegexp } from './meanings.js'
import { pathToRead } from './path-slots.js'
import { ArubaSettings } from './settings.js'
import { contentToSeek, not, quotedMode, textToSeek, wholeNumber } from './text-slots.js'

const seconds = number('2')
const side = oneOf('append', 'prepend')
const suite = oneOf('feature', 'spec', 'test')
const regexpBlock = docString((source, c) => soughtPattern(`/${source}/`, asRegexp(c, source)))
const lines: BlockSlot<Sought[]> = {
  block: 'table',
  read: (rows: string[][], c) => rows.flat().map((cell) => soughtText(asExpected(c, cell, 'plain'))),
}

/** What the summary of Cucumber, RSpec and Minitest says of a run that passed, and of one that failed. */
const SUMMARIES = {
  feature: [String.raw`^\d+ scenarios? \(\d+ passed\)`, String.raw`\d failed[,)]`],
  spec: [String.raw`\b0 failures`, String.raw`\b[1-9]\d* failures?`],
  test: [String.raw`\b0 errors`, String.raw`\b[1-9]\d* (?:failure|error)s?`],
} as const

async function checkSuite(
  context: StepContext,
  kind: keyof typeof SUMMARIES,
  hasFailed: boolean,
  sought?: Sought,
): Promise<void> {
  const command = await ended(context)
  expectStatus(command, Number(hasFailed))
  expectOutput([command], 'output', patternOf(SUMMARIES[kind][hasFailed ? 1 : 0]))
  if (sought) expectOutput([command], 'output', sought)
}

function extend({ scenario }: StepContext, how: 'append' | 'prepend', name: string, value: string): void {
  scenario.state(CommandEnvironment).extend(name, how === 'append' ? { after: value } : { before: value })
}

const outputChecks = [
  /** The doc string is a regexp. */
  check`[the ]${channel} should${not} match:${regexpBlock}`(
    (c, stream, isNegated, pattern) => checkOutput(c, stream, pattern, !isNegated),
    WAITS,
  ),
  /** Each cell is sought by itself. With `not`, none may be there. */
  check`[the ]${channel} should${not} contain all of these lines:${lines}`(
    (c, stream, isNegated, parts) =>
      expectEach(parts, (part) => checkOutput(c, stream, part, !isNegated), 'line'),
    WAITS,
  ),
]

/** The rest of aruba's steps, which come only with its preset. */
export const arubaPresetSteps: Step[] = [
  /** The same as with backticks. */
  action`I${flag(' successfully')} run ${quoted('command', (line, c) => asCommand(c, line))}`(
    async (c, mustPass, line) => {
      await commandsOf(c).run(line)
      if (mustPass) await checkOutcome(c, 'pass')
    },
    WAITS,
  ),
  /** The same as `I run the following script:`. */
  action`I run the following commands:${script}`(
    (c, body) => commandsOf(c).runScript(body, shebangIn(body)),
    WAITS,
  ),
  /** Runs the doc string with that interpreter, unless it has a `#!` line. */
  action`I run the following script|commands with|in ${commandLine}:${script}`(
    (c, shell, body) =>
      commandsOf(c).runScript(body, body.startsWith('#!') ? shebangIn(body) : splitWords(shell, c.expand)),
    WAITS,
  ),
  /** Waits for the text, then terminates the command. It fails if the text never comes. */
  action`I stop the command[ started last] if ${channel} contains:${contentToSeek}`(
    async (c, stream, part) => {
      await checkOutput(c, stream, soughtText(part))
      await c.scenario.state(ArubaSettings).stop(dialogueWith(c), false)
    },
    WAITS,
  ),
  /** Each later command that is left running is given this long before the next step. */
  action`I wait ${seconds} second[s] for a|the command to start up`((c, time) => {
    c.scenario.state(ArubaSettings).startUpSeconds = time
  }),
  /** The time limit of later commands. */
  action`the [default ]aruba exit timeout is ${seconds} second[s]`((c, time) => {
    commandsOf(c).seconds = time
  }),
  /** Has no effect, since checks wait for their text. */
  action`the [default ]aruba io wait timeout is ${seconds} second[s]`(() => {}),
  /** `I stop` and `I terminate` send this signal first. */
  action`the [default ]aruba stop signal is ${text('HUP')}`((c, name) => {
    c.scenario.state(ArubaSettings).stopSignal = signalNamed(name)
  }),
  /** The working directory becomes the home directory. */
  action`a mocked home directory`(({ scenario }) => {
    scenario.home = scenario.mount().cwd
    scenario.state(CommandEnvironment).set('HOME', scenario.home.toString())
  }),
  /** Puts the directory first on `PATH`. */
  action`I look for executables in ${pathToRead(undefined, 'dir')} within the current directory`(
    (c, directory) => extend(c, 'prepend', 'PATH', directory.toString() + delimiter),
  ),
  /** No separator is added. */
  action`I ${side} ${text('value')} to the environment variable ${text('name')}`((c, how, value, name) =>
    extend(c, how, name, value),
  ),
  /** The same, for each row. */
  action`I ${side} the value[s] to the environment variable[s]:${variableTable}`((c, how, rows) => {
    for (const [name = '', value = ''] of rows) extend(c, how, name, value)
  }),

  ...outputChecks,
  ...outputChecks.map(fromOneCommand),
  /** Reads the last command. */
  check`the output should be ${wholeNumber('10')} bytes long`(
    async (c, size) => expectOutputSize(await ended(c), size),
    WAITS,
  ),
  /** As in aruba, `not` is about the text alone: the command does pass, or fail, and its output lacks the text. */
  check`it should not ${outcome} with ${textToSeek}`(
    (c, wanted, part) => checkOutcome(c, wanted, soughtText(part), false),
    WAITS,
  ),
  /** The same, for several lines. */
  check`it should not ${outcome} with${flag(' exactly')}:${contentToSeek}`(
    (c, wanted, isWhole, body) => checkOutcome(c, wanted, soughtText(body, isWhole), false),
    WAITS,
  ),
  /** The doc string is a regexp. `not` is about the output alone. */
  check`it should${not} ${outcome} ${oneOf('with regex', 'with regexp', 'matching')}:${regexpBlock}`(
    (c, isNegated, wanted, _, pattern) => checkOutcome(c, wanted, pattern, !isNegated),
    WAITS,
  ),
  /** Reads the status and the summary of Cucumber, RSpec or Minitest. */
  check`the ${suite}[s] should${not}[ all] pass`(
    (c, kind, isNegated) => checkSuite(c, kind, isNegated),
    WAITS,
  ),
  /** The summary must give that number. */
  check`the ${suite}[s] should not[ all] pass with ${wholeNumber('2')} failure[s]`(
    (c, kind, amount) => checkSuite(c, kind, true, patternOf(String.raw`\b${amount} (?:fail|error)`)),
    WAITS,
  ),
  /** The output must also have the text, or match the regexp. */
  check`the ${suite}[s] should${not}[ all] pass with${flag(' regex')}:${script}`(
    (c, kind, isNegated, isRegexp, body) =>
      checkSuite(
        c,
        kind,
        isNegated,
        isRegexp ? regexpBlock.read(body as never, c) : soughtText(asExpected(c, body, 'plain')),
      ),
    WAITS,
  ),
  /** The same as `should have permissions`, for either kind. */
  check`the mode of filesystem object ${pathToRead()} should${not} match ${quotedMode}`(
    async (_, p, isNegated, mode) => {
      const kind = (await expectKind(p)).kind === 'directory' ? 'directory' : 'file'
      await (isNegated ? expectOtherPermission : expectPermission)(p, mode, kind)
    },
  ),
]
