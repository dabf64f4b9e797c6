import { resultOf, type CommandResult } from '../commands/command-result.js'
import { Commands, type CommandLine, type CommandOptions } from '../scenario/commands.js'
import { Dialogue } from '../scenario/dialogue.js'
import { BOOLEAN, enforce, enforceEach, isRecord, MILLISECONDS, STRINGS, type Rule } from './option-rules.js'
import type { ScenarioRun } from './scenario-run.js'
import { handleFor, type StartedCommand } from './started-command.js'

/** For one command. */
export interface RunOptions {
  /** Where it runs, from the scenario's working directory. */
  readonly cwd?: string
  /** Changes to the scenario's environment. A value of `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** All of its standard input. */
  readonly input?: string | Uint8Array
  /** The time limit in milliseconds. Cucumber's timeout for your step applies as well. */
  readonly timeout?: number
}

/** For a command that is left running. Its `timeout` is for each wait. */
export interface StartOptions extends Omit<RunOptions, 'input'> {
  /** As `I run … in a terminal`. */
  readonly terminal?: boolean
  /** As `I run … in background`: checks of output do not wait for it. */
  readonly background?: boolean
}

const RUN_RULES: Record<keyof RunOptions, Rule> = {
  cwd: ['a path', (value) => typeof value === 'string'],
  env: ['an object of names and values', isRecord],
  input: ['a string or bytes', (value) => typeof value === 'string' || value instanceof Uint8Array],
  timeout: MILLISECONDS,
}
const { input: _, ...SHARED_RULES } = RUN_RULES
const START_RULES: Record<keyof StartOptions, Rule> = {
  ...SHARED_RULES,
  terminal: BOOLEAN,
  background: BOOLEAN,
}
const COMMAND: Rule = [
  'a string or a list of strings',
  (value) => typeof value === 'string' || STRINGS[1](value),
]

export function runFromCode(
  run: ScenarioRun,
  line: CommandLine,
  options: RunOptions = {},
): Promise<CommandResult> {
  return run.call('action', async ({ scenario }) => {
    enforce('The command', COMMAND, line)
    enforceEach(RUN_RULES, options)
    return resultOf(await scenario.state(Commands).run(line, commandOptions(options)))
  })
}

export function startFromCode(
  run: ScenarioRun,
  line: CommandLine,
  options: StartOptions = {},
): Promise<StartedCommand> {
  return run.call('action', async ({ scenario }) => {
    enforce('The command', COMMAND, line)
    enforceEach(START_RULES, options)
    const mode = options.terminal ? 'terminal' : options.background ? 'background' : 'interactive'
    const command = await scenario.state(Commands).run(line, { ...commandOptions(options), mode })
    return handleFor(run, new Dialogue(scenario, command))
  })
}

function commandOptions({ timeout, ...options }: RunOptions): CommandOptions {
  return { ...options, seconds: timeout && timeout / 1000, advice: 'pass a timeout, in milliseconds.' }
}
