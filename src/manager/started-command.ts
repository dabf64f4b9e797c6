import { awaitEnd } from '../check/running-commands.js'
import { soughtText, type Sought } from '../check/sought-text.js'
import { resultOf, type CommandResult } from '../commands/command-result.js'
import type { Dialogue } from '../scenario/dialogue.js'
import type { StepContext } from '../steps/step-context.js'
import { verbatim } from '../text/template.js'
import { either, enforce, type Rule } from './option-rules.js'
import type { ScenarioRun } from './scenario-run.js'

/** A command that `files.start` left running. Each method does what the step of that name does. */
export interface StartedCommand {
  readonly pid: number
  readonly isRunning: boolean
  /** What it has done so far. */
  readonly result: CommandResult
  /** The text, then Enter. */
  type(text: string): Promise<void>
  /** A key such as `Down` or `Ctrl+C`. */
  press(key: string): Promise<void>
  /** Waits for the prompt, then types. */
  answer(prompt: string, text: string): Promise<void>
  /** Reads only what came after the last wait's match. */
  waitFor(text: string, channel?: 'output' | 'stdout' | 'stderr'): Promise<void>
  /** What its terminal shows. */
  screen(): Promise<string>
  closeInput(): Promise<void>
  /** A name such as `HUP`. */
  signal(name: string): Promise<void>
  /** Ends it with all that it started. */
  stop(): Promise<CommandResult>
  /** Waits for it to end by itself. */
  wait(): Promise<CommandResult>
}

const TEXT: Rule = ['a string', (value) => typeof value === 'string']

export function handleFor(run: ScenarioRun, dialogue: Dialogue): StartedCommand {
  const { command } = dialogue
  const act = <Value>(texts: string[], work: (context: StepContext) => Promise<Value>): Promise<Value> =>
    run.call('action', (context) => {
      for (const text of texts) enforce('The text', TEXT, text)
      return work(context)
    })
  const sought = (context: StepContext, text: string): Sought =>
    soughtText({ ...context.wording(text, 'plain'), expand: verbatim })
  return {
    pid: command.pid,
    get isRunning() {
      return command.isRunning
    },
    get result() {
      return resultOf(command)
    },
    type: (text) => act([text], () => dialogue.type(text)),
    press: (key) => act([key], () => dialogue.press(key)),
    answer: (prompt, text) => act([prompt, text], (c) => dialogue.answer(sought(c, prompt), text)),
    waitFor: (text, channel = 'output') =>
      act([text], (c) => {
        enforce('The channel', either('output', 'stdout', 'stderr'), channel)
        return dialogue.waitFor(channel, sought(c, text))
      }),
    screen: () => act([], () => dialogue.screen()),
    closeInput: () => act([], () => dialogue.closeInput()),
    signal: (name) => act([name], () => dialogue.signal(name)),
    stop: () => act([], () => dialogue.stop().then(() => resultOf(command))),
    wait: () => act([], (c) => awaitEnd(command, c).then(() => resultOf(command))),
  }
}
