import { osFs } from '../backends/os-fs.js'
import { expectInTime } from '../check/command-status.js'
import { Allowance } from '../commands/capture.js'
import type { CommandRecord } from '../commands/command-record.js'
import { Command, type Heading, type Launch } from '../commands/command.js'
import type { FinishedCommand } from '../commands/disorderly-ending.js'
import { environmentFor, type Environment } from '../commands/environment.js'
import { findProgram, findShell } from '../commands/find-program.js'
import { withoutOuterRepository } from '../commands/git-variables.js'
import { splitWords } from '../commands/split-words.js'
import { InputError } from '../support/errors.js'
import { statSync } from '../support/real-fs.js'
import { quote, shorten, visible } from '../text/show.js'
import type { Scenario } from './scenario.js'

const DEFAULT_SECONDS = 15
const SHELL = /(?:^|[\\/])(?:ba|da|k|z)?sh(?:\.exe)?$/i
const SHELL_OPERATOR = /^(?:\|\|?|&&?|;|<|\d?>>?|2>&1)$/

/** The commands of one scenario. */
export class Commands {
  readonly #scenario: Scenario
  readonly #settings = new Map<string, string>()
  readonly #allowance = new Allowance()
  readonly #finished: Command[] = []

  constructor(scenario: Scenario) {
    this.#scenario = scenario
  }

  /** Oldest first. It may be empty, unlike `all`, which is for checks. */
  get finished(): readonly CommandRecord[] {
    return this.#finished
  }

  get all(): readonly FinishedCommand[] {
    if (this.#finished.length > 0) return this.#finished
    throw new InputError(
      'No command has run in this scenario, so there is nothing to check. Start with: When I run `…`',
    )
  }

  get last(): FinishedCommand {
    return this.all.at(-1)!
  }

  setVariable(name: string, value: string): void {
    if (!/^[^=\0]+$/.test(name)) throw new InputError(`${quote(name)} cannot name an environment variable.`)
    this.#settings.set(name, value)
  }

  async run(line: string, seconds = DEFAULT_SECONDS): Promise<void> {
    if (seconds <= 0) throw new InputError('No command can finish in 0 seconds. Give it more time.')
    const [name, ...args] = splitWords(line, this.#scenario.variables.expand)
    if (!name) throw new InputError('The command is empty. Name a program between the backticks.')
    const place = this.#place()
    const operator = line.split(' ').find((word) => SHELL_OPERATOR.test(word) && args.includes(word))
    const note =
      operator &&
      `No shell was involved, so ${quote(operator)} was an argument. For a shell, use: I run the following script:`
    const program = findProgram(name, place.cwd, place.environment)
    // What a script file exits with is its own choice, as with any other program.
    const shellCode =
      SHELL.test(name) && args.some((word) => /^-[a-z]*c[a-z]*$/.test(word)) ? line : undefined
    await this.#launch(
      { title: `\`${visible(line)}\``, note, shellCode },
      { ...place, program, name, args, seconds },
    )
  }

  async runScript(script: string): Promise<void> {
    const [first, ...more] = script.trim().split('\n')
    if (!first) throw new InputError('The script is empty.')
    const place = this.#place(this.#variablesFor(script))
    const program = findShell(place.cwd, place.environment)
    await this.#launch(
      {
        title: `The script \`${visible(shorten(first, 80))}${more.length > 0 ? ' …' : ''}\``,
        shellCode: script,
      },
      { ...place, program, args: ['-c', '--', script, 'script'], seconds: DEFAULT_SECONDS },
    )
  }

  async #launch(heading: Heading, launch: Launch): Promise<void> {
    const command = new Command(heading, this.#allowance)
    this.#scenario.defer(() => command.stop())
    await command.run(launch)
    this.#finished.push(command)
    expectInTime(command)
  }

  #place(variables: (readonly [string, string])[] = []): { cwd: string; environment: Environment } {
    const { direct, name, cwd: directory } = this.#scenario.mount()
    if (direct !== osFs()) {
      throw new InputError(
        `A process sees only the disk, but this scenario's default filesystem is ${quote(name)}. ` +
          'Tag the scenario @fs:os to run commands in it.',
      )
    }
    const cwd = directory.toString()
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
      throw new InputError(`The working directory ${quote(cwd)} is gone, so no command can run in it.`)
    const settings = [['PWD', cwd] as const, ...variables, ...this.#settings]
    const isTemporary = this.#scenario.temp.hold({ fs: direct, path: directory })
    const inherited = isTemporary ? withoutOuterRepository() : process.env
    return { cwd, environment: environmentFor(this.#scenario.run.testDir, settings, inherited) }
  }

  /** A variable that has no value yet matters only to a script that mentions it. */
  #variablesFor(script: string): (readonly [string, string])[] {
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
