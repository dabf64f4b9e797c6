import { expectNoOutput, expectOutput } from '../../check/command-output.js'
import { expectStatus } from '../../check/command-status.js'
import { soughtText, type Sought } from '../../check/sought-text.js'
import { CommandEnvironment } from '../../scenario/command-environment.js'
import { Commands } from '../../scenario/commands.js'
import { contentToSeek, not, regexp, textToSeek, wholeNumber } from '../aruba/text-slots.js'
import { docString, flag, number, oneOf, optional, slot, text, type Slot } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { action, check, type Step } from '../step.js'
import { asText } from '../values.js'

/** Both stay as written: the values of variables go in later, where they cannot be taken for syntax. */
const commandLine: Slot<string> = {
  ...slot('`command`', '`.*`', '`{}`', (matched) => matched.slice(1, -1)),
  fill: (value, { scenario }) => scenario.variables.escape(asText(value)),
}
const script = docString((written) => written)

const seconds = number('30')
const timeLimit: Slot<number | undefined> = {
  ...optional(' for up to ', seconds, ' seconds'),
  source: `(?: for up to ${seconds.source} seconds?)?`,
}
const channel = oneOf('output', 'stdout', 'stderr')
const exactly = flag(' exactly')
const outcome = oneOf('pass', 'fail')

const commandsOf = ({ scenario }: StepContext): Commands => scenario.state(Commands)

export const commandSteps: Step[] = [
  action`I${flag(' successfully')} run ${commandLine}${timeLimit}`(
    async (c, mustPass, line, limit) => {
      await commandsOf(c).run(line, { seconds: limit })
      if (mustPass) expectOutcome(c, 'pass')
    },
    { ownDeadline: true },
  ),
  action`I run the following script:${script}`((c, body) => commandsOf(c).runScript(body), {
    ownDeadline: true,
  }),
  action`I set the environment variable ${text('name')} to ${text('value')}`((c, name, value) =>
    c.scenario.state(CommandEnvironment).set(name, value),
  ),

  check`the exit status should${not} be ${wholeNumber('0')}`((c, isNegated, status) =>
    expectStatus(commandsOf(c).last, status, !isNegated),
  ),
  check`it should ${outcome}${optional(' with ', textToSeek)}`((c, wanted, part) =>
    expectOutcome(c, wanted, part === undefined ? undefined : soughtText(part)),
  ),
  check`it should ${outcome} with${exactly}:${contentToSeek}`((c, wanted, isWhole, body) =>
    expectOutcome(c, wanted, soughtText(body, isWhole)),
  ),

  check`[the ]${channel} should${not} contain${exactly} ${textToSeek}`(
    (c, stream, isNegated, isWhole, body) =>
      expectOutput(commandsOf(c).all, stream, soughtText(body, isWhole), !isNegated),
  ),
  check`[the ]${channel} should${not} contain${exactly}:${contentToSeek}`(
    (c, stream, isNegated, isWhole, body) =>
      expectOutput(commandsOf(c).all, stream, soughtText(body, isWhole), !isNegated),
  ),
  check`[the ]${channel} should${not} match ${regexp}`((c, stream, isNegated, pattern) =>
    expectOutput(commandsOf(c).all, stream, pattern, !isNegated),
  ),
  check`[the ]${channel} should not contain anything`((c, stream) =>
    expectNoOutput(commandsOf(c).all, stream),
  ),
]

function expectOutcome(context: StepContext, wanted: 'pass' | 'fail', sought?: Sought): void {
  const { last } = commandsOf(context)
  expectStatus(last, 0, wanted === 'pass')
  if (sought) expectOutput([last], 'output', sought)
}
