import { expectNoOutput } from '../../check/command-output.js'
import { expectStatus } from '../../check/command-status.js'
import { soughtText } from '../../check/sought-text.js'
import { shebangIn } from '../../commands/shebang.js'
import { CommandEnvironment } from '../../scenario/command-environment.js'
import { contentToSeek, not, regexp, textToSeek, wholeNumber } from '../aruba/text-slots.js'
import { docString, flag, number, optional, text, type Slot } from '../slots.js'
import { action, check, type Step } from '../step.js'
import {
  channel,
  checkOutcome,
  checkOutput,
  commandLine,
  commandsOf,
  completeOutput,
  ended,
  outcome,
  WAITS,
} from './reading.js'

/** It stays as written, since its shell gets the variables. */
export const script = docString((written) => written)

const seconds = number('30')
const timeLimit: Slot<number | undefined> = {
  ...optional(' for up to ', seconds, ' seconds'),
  source: `(?: for up to ${seconds.source} seconds?)?`,
}
const exactly = flag(' exactly')

export const outputChecks: Step[] = [
  /** Reads all the scenario's commands. `output` is each command's stdout and then its stderr. */
  check`[the ]${channel} should${not} contain${exactly} ${textToSeek}`(
    (c, stream, isNegated, isWhole, body) => checkOutput(c, stream, soughtText(body, isWhole), !isNegated),
    WAITS,
  ),
  /** The same, for several lines. */
  check`[the ]${channel} should${not} contain${exactly}:${contentToSeek}`(
    (c, stream, isNegated, isWhole, body) => checkOutput(c, stream, soughtText(body, isWhole), !isNegated),
    {
      ...WAITS,
      rewrite: (rewriting, c, stream, isNegated, isWhole) =>
        isWhole && !isNegated ? rewriting.output(c, () => completeOutput(c), stream) : undefined,
    },
  ),
  /** The regexp may match anywhere. `^` and `$` match at line ends. */
  check`[the ]${channel} should${not} match ${regexp}`(
    (c, stream, isNegated, pattern) => checkOutput(c, stream, pattern, !isNegated),
    WAITS,
  ),
  /** Not even a newline. */
  check`[the ]${channel} should not contain anything`(
    async (c, stream) => expectNoOutput(await completeOutput(c), stream),
    WAITS,
  ),
]

export const commandSteps: Step[] = [
  /** Runs a program, without a shell, and waits for it. `successfully` fails unless the status is 0. */
  action`I${flag(' successfully')} run ${commandLine}${timeLimit}`(async (c, mustPass, line, limit) => {
    await commandsOf(c).run(line, { seconds: limit, advice: 'write: I run `…` for up to 60 seconds' })
    if (mustPass) await checkOutcome(c, 'pass')
  }, WAITS),
  /** Runs the doc string in a shell. */
  action`I run the following script:${script}`(
    (c, body) => commandsOf(c).runScript(body, c.scenario.run.followsAruba ? shebangIn(body) : []),
    WAITS,
  ),
  /** For this scenario's later commands. `process.env` is untouched. */
  action`I set the environment variable ${text('name')} to ${text('value')}`((c, name, value) =>
    c.scenario.state(CommandEnvironment).set(name, value),
  ),

  /** Reads the last command. */
  check`the exit status should${not} be ${wholeNumber('0')}`(
    async (c, isNegated, status) => expectStatus(await ended(c), status, !isNegated),
    WAITS,
  ),
  /** The last command's status is 0, or is not, and its own output has the text. */
  check`it should ${outcome}${optional(' with ', textToSeek)}`(
    (c, wanted, part) => checkOutcome(c, wanted, part && soughtText(part)),
    WAITS,
  ),
  /** The same, for several lines. */
  check`it should ${outcome} with${exactly}:${contentToSeek}`(
    (c, wanted, isWhole, body) => {
      const isStatusOnly = c.scenario.run.followsAruba && !isWhole && body.written === ''
      return checkOutcome(c, wanted, isStatusOnly ? undefined : soughtText(body, isWhole))
    },
    {
      ...WAITS,
      rewrite: (rewriting, c, _, isWhole) =>
        isWhole ? rewriting.output(c, async () => [await ended(c)], 'output') : undefined,
    },
  ),
  ...outputChecks,
]
