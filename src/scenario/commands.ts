import { osFs } from '../backends/os-fs.js'
import { expectInTime } from '../check/command-status.js'
import { Allowance } from '../commands/capture.js'
import { Command, type Plan } from '../commands/command.js'
import type { FinishedCommand } from '../commands/disorderly-ending.js'
import type { Environment, Setting } from '../commands/environment.js'
import { findProgram, findShell } from '../commands/find-program.js'
import type { Launch } from '../commands/launch.js'
import { recordOf, type RecordedRun } from '../commands/recorded-run.js'
import { joinWords, splitWords } from '../commands/split-words.js'
import { InputError } from '../support/errors.js'
import { isMockFsActive, MOCK_FS_IS_ACTIVE } from '../support/mock-fs.js'
import { statSync } from '../support/real-fs.js'
import { quote, shorten, visible } from '../text/show.js'
import { CommandEnvironment } from './command-environment.js'
import type { Scenario } from './scenario.js'

const DEFAULT_SECONDS = 15
const SHELL = /(?:^|[\\/])(?:ba|da|k|z)?sh(?:\.exe)?$/i
const SHELL_OPERATOR = /^(?:\|\|?|&&?|;|<|\d?>>?|2>&1)$/

/** A line to split and expand, or the program and its arguments as they are. */
export type CommandLine = string | readonly string[]

export interface CommandOptions {
  readonly cwd?: string
  readonly env?: Environment
  readonly input?: string | Uint8Array
  readonly seconds?: number
  /** How to give it more time, where that is not in the step's wording. */
  readonly advice?: string
}

/** The commands of one scenario. */
export class Commands {
  readonly #scenario: Scenario
  readonly #allowance = new Allowance()
  readonly #started: FinishedCommand[] = []

  constructor(scenario: Scenario) {
    this.#scenario = scenario
  }

  /** Oldest first. It may be empty, unlike `all`, which is for checks. */
  get started(): readonly FinishedCommand[] {
    return this.#started
  }

  get all(): readonly FinishedCommand[] {
    if (this.#started.length > 0) return this.#started
    throw new InputError(
      'No command has run in this scenario, so there is nothing to check. Start with: When I run `…`',
    )
  }

  get last(): FinishedCommand {
    return this.all.at(-1)!
  }

  record(run: RecordedRun): void {
    this.#started.push(recordOf(run, this.#allowance))
  }

  async run(line: CommandLine, options: CommandOptions = {}): Promise<Command> {
    const { input, seconds = DEFAULT_SECONDS } = options
    if (seconds <= 0) throw new InputError('No command can finish in 0 seconds. Give it more time.')
    const { expand } = this.#scenario.variables
    const isLine = typeof line === 'string'
    const [name, ...args] = isLine ? splitWords(line, expand) : line
    if (!name)
      throw new InputError(`The command is empty. Name a program${isLine ? ' between the backticks' : ''}.`)
    const written = isLine ? line : joinWords(line)
    const place = this.#place(options)
    const operator = written.split(' ').find((word) => SHELL_OPERATOR.test(word) && args.includes(word))
    const note =
      operator &&
      `No shell was involved, so ${quote(operator)} was an argument. For a shell, use: I run the following script:`
    const program = findProgram(name, place.cwd, place.environment)
    // What a script file exits with is its own choice, as with any other program.
    const shellCode =
      SHELL.test(name) && args.some((word) => /^-[a-z]*c[a-z]*$/.test(word)) ? written : undefined
    return this.#launch(
      {
        command: isLine ? expand(line) : written,
        title: `\`${visible(written)}\``,
        note,
        shellCode,
        seconds,
      },
      { ...place, program, name, args, hasInput: input !== undefined },
      options,
    )
  }

  async runScript(script: string): Promise<void> {
    const [first, ...more] = script.trim().split('\n')
    if (!first) throw new InputError('The script is empty.')
    const place = this.#place({}, this.#variablesFor(script))
    const program = findShell(place.cwd, place.environment)
    await this.#launch(
      {
        command: script,
        title: `The script \`${visible(shorten(first, 80))}${more.length > 0 ? ' …' : ''}\``,
        shellCode: script,
        seconds: DEFAULT_SECONDS,
      },
      { ...place, program, args: ['-c', '--', script, 'script'], hasInput: false },
    )
  }

  async #launch(plan: Plan, launch: Launch, { input, advice }: CommandOptions = {}): Promise<Command> {
    const command = new Command(plan, this.#allowance)
    this.#scenario.defer(() => command.close())
    await command.start(launch)
    this.#started.push(command)
    if (input !== undefined) command.feed(input)
    await command.finish()
    expectInTime(command, advice ?? 'write: I run `…` for up to 60 seconds')
    return command
  }

  #place(options: CommandOptions, defaults: Setting[] = []): Pick<Launch, 'cwd' | 'environment'> {
    if (isMockFsActive()) throw new InputError(MOCK_FS_IS_ACTIVE)
    const { direct, name, cwd: current } = this.#scenario.mount()
    if (direct !== osFs()) {
      throw new InputError(
        `A process sees only the disk, but this scenario's default filesystem is ${quote(name)}. ` +
          'Tag the scenario @fs:os to run commands in it.',
      )
    }
    const directory = options.cwd === undefined ? current : current.resolve(options.cwd)
    const cwd = directory.toString()
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      const problem = directory === current ? 'is gone' : 'is not a directory'
      throw new InputError(`The working directory ${quote(cwd)} ${problem}, so no command can run in it.`)
    }
    const overrides = Object.entries(options.env ?? {})
    return {
      cwd,
      environment: this.#scenario.state(CommandEnvironment).at(directory, { defaults, overrides }),
    }
  }

  /** A variable that has no value yet matters only to a script that mentions it. */
  #variablesFor(script: string): Setting[] {
    const { variables } = this.#scenario
    return variables.names.flatMap((name) => {
      try {
        return [[name, variables.valueOf(name)] as const]
      } catch (error) {
        if (variables.usedIn(script.replaceAll('${', '$')).includes(name)) throw error
        return []
      }
    })
  }
}
