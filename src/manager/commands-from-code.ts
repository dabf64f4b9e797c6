import { resultOf, type CommandResult } from '../commands/command-result.js'
import { Commands, type CommandLine, type CommandOptions } from '../scenario/commands.js'
import { enforce, enforceEach, isRecord, MILLISECONDS, STRINGS, type Rule } from './option-rules.js'
import type { ScenarioRun } from './scenario-run.js'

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

const RUN_RULES: Record<keyof RunOptions, Rule> = {
  cwd: ['a path', (value) => typeof value === 'string'],
  env: ['an object of names and values', isRecord],
  input: ['a string or bytes', (value) => typeof value === 'string' || value instanceof Uint8Array],
  timeout: MILLISECONDS,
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

function commandOptions({ timeout, ...options }: RunOptions): CommandOptions {
  return { ...options, seconds: timeout && timeout / 1000, advice: 'pass a timeout, in milliseconds.' }
}
