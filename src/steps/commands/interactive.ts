import { expectKilledBy } from '../../check/command-status.js'
import { expectKind } from '../../check/presence.js'
import { awaitEnd, expectRunning } from '../../check/running-commands.js'
import { soughtText } from '../../check/sought-text.js'
import { signalNamed } from '../../commands/keys.js'
import { CommandEnvironment } from '../../scenario/command-environment.js'
import { Dialogue } from '../../scenario/dialogue.js'
import { InputError } from '../../support/errors.js'
import { asTyped } from '../aruba/meanings.js'
import { toRead } from '../aruba/path-slots.js'
import { ArubaSettings } from '../aruba/settings.js'
import { contentToSeek, not, textToSeek, unquote } from '../aruba/text-slots.js'
import { content, inQuotes, oneOf, optional, quoted, table, text } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { action, check, type Step } from '../step.js'
import { outputChecks } from './commands.js'
import { channel, commandLine, commandName, commandsOf, fromOneCommand, WAITS } from './reading.js'

const MODES = {
  interactively: 'interactive',
  'in background': 'background',
  'in a terminal': 'terminal',
} as const

const manner = oneOf('interactively', 'in background', 'in a terminal')
const typed = inQuotes('text', (written, c) => c.expand(asTyped(c, unquote(written))), String)
const named = optional(' ', commandName)
const file = quoted('path', (written, c) =>
  c.scenario.run.followsAruba ? toRead(c, written, 'file') : c.file(c.expand(written)),
)

/** aruba's header row is optional. */
export const variableTable = table((rows) => {
  if (rows[0]!.length !== 2) throw new InputError('The table needs two columns: a variable and its value.')
  const header = rows[0]!.join().toLowerCase()
  if (/^value,(?:variable|name)$/.test(header)) return rows.slice(1).map((row) => row.toReversed())
  return /^(?:variable|name),value$/.test(header) ? rows.slice(1) : rows
})

export function dialogueWith(context: StepContext, name?: string): Dialogue {
  return new Dialogue(context.scenario, commandsOf(context).live(name, true))
}

export const interactiveSteps: Step[] = [
  /** Starts a program and goes on: over pipes, or in a pseudo-terminal of 80 by 24. Checks of output do not wait for one in the background. */
  action`I run ${commandLine} ${manner}`(async (c, line, how) => {
    // aruba has no difference between the two.
    const mode = c.scenario.run.followsAruba && how === 'in background' ? 'interactive' : MODES[how]
    await c.scenario.state(ArubaSettings).awaitStartUp(await commandsOf(c).run(line, { mode }))
  }, WAITS),
  /** Runs a program to its end. The doc string, with a final newline, is its input. */
  action`I run ${commandLine} with input:${content}`(
    (c, line, input) => commandsOf(c).run(line, { input: input.replace(/(?<=[^\n])$/, '\n') }),
    WAITS,
  ),
  /** The text, then Enter. */
  action`I type ${typed}`((c, input) => dialogueWith(c).type(input), WAITS),
  /** One character, or a key's name, such as `Enter`, `Tab`, `Space`, `Escape`, `Backspace`, `Up` or `Ctrl+C`. */
  action`I press the ${text('key')} key`((c, key) => dialogueWith(c).press(key), WAITS),
  /** Waits for the prompt, then types. */
  action`I answer ${textToSeek} with ${typed}`(
    (c, prompt, input) => dialogueWith(c).answer(soughtText(prompt), input),
    WAITS,
  ),
  /** Sends the file as the rest of the input, and closes stdin. */
  action`I pipe in the|a file[ named] ${file}`(async (c, source) => {
    await expectKind(source, 'file')
    await dialogueWith(c).pipeIn(await source.readBytes())
  }, WAITS),
  /** In a terminal, this presses Ctrl+D. */
  action`I close the stdin stream`((c) => dialogueWith(c).closeInput(), WAITS),
  /** Reads only what came after the last wait's match. Fails at once if the program ends first. */
  action`I wait for [the ]${channel} to contain ${textToSeek}`(
    (c, stream, part) => dialogueWith(c).waitFor(stream, soughtText(part)),
    WAITS,
  ),
  /** The same, for several lines. */
  action`I wait for [the ]${channel} to contain:${contentToSeek}`(
    (c, stream, part) => dialogueWith(c).waitFor(stream, soughtText(part)),
    WAITS,
  ),
  /** Sends SIGTERM to the command and all that it started, and SIGKILL to what is left after 2 seconds. */
  action`I ${oneOf('stop', 'terminate')} the command${named}[ started last]`(async (c, verb, name) => {
    const dialogue = dialogueWith(c, name)
    await c.scenario.state(ArubaSettings).stop(dialogue, verb === 'stop')
    const { title, ending, wasStopped } = dialogue.command
    if (!wasStopped && 'status' in ending && ending.status !== 0 && !c.scenario.run.followsAruba)
      c.warn(`${title} had already exited, with status ${ending.status}.`)
  }, WAITS),
  /** Only the command's own process gets it. */
  action`I send the signal ${text('HUP')} to the command${named}[ started last]`(
    (c, signal, name) => dialogueWith(c, name).signal(signal),
    WAITS,
  ),
  /** For this scenario's later commands. */
  action`I unset the environment variable ${text('name')}`((c, name) =>
    c.scenario.state(CommandEnvironment).set(name, undefined),
  ),
  /** Each row has a name and a value. A first row of `variable` and `value` is a header. */
  action`I set the environment variable[s] to:${variableTable}`((c, rows) => {
    for (const [name = '', value] of rows) c.scenario.state(CommandEnvironment).set(name, value)
  }),

  /** Reads the terminal as a person would see it now. */
  check`the screen should${not} contain ${textToSeek}`(
    (c, isNegated, part) => dialogueWith(c).expectOnScreen(soughtText(part), !isNegated, c.isRetried),
    WAITS,
  ),
  /** The same, for several lines. */
  check`the screen should${not} contain:${contentToSeek}`(
    (c, isNegated, part) => dialogueWith(c).expectOnScreen(soughtText(part), !isNegated, c.isRetried),
    WAITS,
  ),
  /** It must have outlived its start, and the last key or signal, by 0.3 seconds. With `not`, waits for its end. */
  check`the command${named}[ started last] should${not} be running`((c, name, isNegated) => {
    const command = commandsOf(c).live(name)
    return isNegated ? awaitEnd(command, c) : expectRunning(command)
  }, WAITS),
  /** A program that handles the signal and exits was not killed by it. */
  check`the command${named}[ started last] should be killed by ${text('TERM')}`(async (c, name, written) => {
    const [signal, command] = [signalNamed(written), commandsOf(c).live(name)]
    await awaitEnd(command, c)
    expectKilledBy(command, signal)
  }, WAITS),
  ...outputChecks.map(fromOneCommand),
]
