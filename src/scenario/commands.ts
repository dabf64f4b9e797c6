import { osFs } from '../backends/os-fs.js'
import { expectInTime } from '../check/command-status.js'
import { Allowance } from '../commands/capture.js'
import { Command, type Plan } from '../commands/command.js'
import type { FinishedCommand } from '../commands/disorderly-ending.js'
import type { Environment, Setting } from '../commands/environment.js'
import { findProgram, findShell } from '../commands/find-program.js'
import type { Launch, Mode } from '../commands/launch.js'
import { askedForIn } from '../commands/project-variables.js'
import { recordOf, type RecordedRun } from '../commands/recorded-run.js'
import { withoutDirectory, wordsOnWindows } from '../commands/shebang.js'
import { joinWords, operatorIn, splitWords } from '../commands/split-words.js'
import { InputError } from '../support/errors.js'
import { isMockFsActive, MOCK_FS_IS_ACTIVE } from '../support/mock-fs.js'
import { statSync, writeFileSync } from '../support/real-fs.js'
import { inWords, quote, shorten, visible } from '../text/show.js'
import { CommandEnvironment } from './command-environment.js'
import type { Scenario } from './scenario.js'

const SHELL = /(?:^|[\\/])(?:ba|da|k|z)?sh(?:\.exe)?$/i
const LONGER_LIMIT = 'raise the option commandTimeout.'

/** A line to split and expand, or the program and its arguments as they are. */
export type CommandLine = string | readonly string[]

export interface CommandOptions {
  readonly mode?: Mode
  readonly cwd?: string
  readonly env?: Environment
  readonly input?: string | Uint8Array
  readonly seconds?: number
  /** How to give it more time, where that is not by the option `commandTimeout`. */
  readonly advice?: string
}

/** The commands of one scenario. */
export class Commands {
  readonly #scenario: Scenario
  readonly #allowance = new Allowance()
  readonly #started: FinishedCommand[] = []
  /** The same commands, in the order in which steps last started them or acted on them. */
  readonly #addressed = new Set<FinishedCommand>()
  /** The time limit of later commands. */
  seconds: number
  /** Some command has had the user's own home directory. */
  hadRealHome = false

  constructor(scenario: Scenario) {
    this.#scenario = scenario
    this.seconds = scenario.run.commandSeconds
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

  /** The "it" of a check: the command that was last started, typed to, signalled or stopped. */
  get last(): FinishedCommand {
    return [...this.all, ...this.#addressed].at(-1)!
  }

  /**
   * "The command" of a step: the one of this name, or else the latest that was left running, or else the last.
   * A step that `acts` on it passes over those that have been stopped.
   */
  live(name?: string, acts = false): Command {
    const all = [...this.#addressed].filter((it) => it instanceof Command && it.mode !== 'foreground')
    const left = all.findLast(({ wasStopped }) => !(acts && wasStopped)) ?? all.at(-1)
    const command = name === undefined ? (left ?? this.last) : this.named(name)
    if (command instanceof Command) return command
    throw new InputError('This step needs a process, and the last command was handed to files.record.')
  }

  /** The latest run of this command line. */
  named(line: string): FinishedCommand {
    const command = this.all.findLast((it) => it.command === line)
    if (command) return command
    const lines = [...new Set(this.all.map((it) => quote(shorten(it.command, 80))))]
    throw new InputError(`No command ${quote(line)} has run in this scenario, only ${inWords(lines, 10)}.`)
  }

  /** Makes it the `last`. */
  address<Addressed extends FinishedCommand>(command: Addressed): Addressed {
    this.#addressed.delete(command)
    this.#addressed.add(command)
    return command
  }

  record(run: RecordedRun): void {
    this.#started.push(this.address(recordOf(run, this.#allowance)))
  }

  async run(line: CommandLine, options: CommandOptions = {}): Promise<Command> {
    const { expand } = this.#scenario.variables
    const isLine = typeof line === 'string'
    const [name, ...args] = isLine ? splitWords(line, expand) : line
    if (!name)
      throw new InputError(`The command is empty. Name a program${isLine ? ' between the backticks' : ''}.`)
    const written = isLine ? line : joinWords(line)
    const place = this.#place(options, askedForIn(written))
    const operator = operatorIn(written)
    const note =
      operator &&
      `No shell was involved, so ${quote(operator)} was plain text. For a shell, use: I run the following script:`
    const file = this.#scenario.run.bins.fileFor(name, findProgram(name, place.cwd, place.environment))
    // cross-spawn would leave a missing interpreter to cmd.exe, whose status passes for a program that failed.
    const [first = file, ...before] = process.platform === 'win32' ? wordsOnWindows(file) : []
    const program = first === file ? file : findProgram(first, place.cwd, place.environment)
    // What a script file exits with is its own choice, as with any other program.
    const shellCode =
      SHELL.test(name) && args.some((word) => /^-[a-z]*c[a-z]*$/.test(word)) ? written : undefined
    return this.#launch(
      { command: isLine ? expand(line) : written, title: `\`${visible(written)}\``, note, shellCode },
      { ...place, program, name, args: [...before, ...args] },
      options,
    )
  }

  /** In the shell, unless an `interpreter` is given, with its arguments. */
  async runScript(script: string, interpreter: readonly string[] = []): Promise<void> {
    const [first, ...more] = script.trim().split('\n')
    if (!first) throw new InputError('The script is empty.')
    const place = this.#place({}, [...askedForIn(script), ...this.#variablesFor(script)])
    const title = `The script \`${visible(shorten(first, 80))}${more.length > 0 ? ' …' : ''}\``
    const [name, ...args] = process.platform === 'win32' ? withoutDirectory(interpreter) : interpreter
    const start = name
      ? {
          program: findProgram(name, place.cwd, place.environment),
          args: [...args, await this.#save(script)],
        }
      : { program: findShell(place.cwd, place.environment), args: ['-c', '--', script, 'script'] }
    const isShell = !name || interpreter.some((word) => SHELL.test(word))
    await this.#launch(
      { command: script, title, shellCode: isShell ? script : undefined },
      { ...place, ...start },
    )
  }

  /** Outside the working directory, where a check of the tree would see it. */
  async #save(script: string): Promise<string> {
    const file = (await this.#scenario.makeTempDirectory()).child('script').toString()
    writeFileSync(file, script)
    return file
  }

  async #launch(
    names: Omit<Plan, 'mode' | 'seconds'>,
    launch: Omit<Launch, 'hasInput'>,
    { mode = 'foreground', seconds = this.seconds, input, advice = LONGER_LIMIT }: CommandOptions = {},
  ): Promise<Command> {
    if (seconds <= 0) throw new InputError('No command can finish in 0 seconds. Give it more time.')
    const command = new Command({ ...names, mode, seconds }, this.#allowance)
    this.#scenario.defer(() => command.close())
    await command.start({ ...launch, hasInput: input !== undefined || mode !== 'foreground' })
    this.#started.push(this.address(command))
    this.hadRealHome ||= this.#isRealHome(launch.environment)
    if (mode !== 'foreground') return command
    if (input !== undefined) command.write(input)
    command.closeInput()
    await command.finish()
    expectInTime(command, advice)
    return command
  }

  /** A hook may have pointed the process's own `HOME` at a temp directory. */
  #isRealHome({ HOME, USERPROFILE }: Environment): boolean {
    const { home, temp, run } = this.#scenario
    const [given, inherited] =
      process.platform === 'win32' ? [USERPROFILE, process.env.USERPROFILE] : [HOME, process.env.HOME]
    if (home || given !== inherited) return false
    return !given || !temp.hold({ fs: osFs(), path: run.testDir.resolve(given) })
  }

  #place(options: CommandOptions, defaults: Setting[] = []): Pick<Launch, 'cwd' | 'environment'> {
    if (this.#scenario.hasEnded)
      throw new InputError('The scenario has ended, so no command can start in it.')
    if (isMockFsActive()) throw new InputError(MOCK_FS_IS_ACTIVE)
    const mount = this.#scenario.mount()
    const { direct, name, cwd: current } = mount
    if (direct !== osFs()) {
      throw new InputError(
        `A process sees only the disk, but this scenario's default filesystem is ${quote(name)}. ` +
          'Tag the scenario @fs:os to run commands in it.',
      )
    }
    const directory = options.cwd === undefined ? current : this.#scenario.resolve(options.cwd, mount)
    const cwd = directory.toString()
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      const problem = directory === current ? 'is gone' : 'is not a directory'
      throw new InputError(`The working directory ${quote(cwd)} ${problem}, so no command can run in it.`)
    }
    const overrides = Object.entries(options.env ?? {})
    if (options.mode === 'terminal') defaults.push(['TERM', 'xterm-256color'])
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
