import { environmentFor, keyIn, type Environment, type Setting } from '../commands/environment.js'
import { homeVariables } from '../commands/home-variables.js'
import { withoutOuterProject } from '../commands/project-variables.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { platformFlavor } from '../path/flavor.js'
import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { ScenarioFaults } from './faults.js'
import type { Scenario } from './scenario.js'

/** The environment of one scenario's commands. */
export class CommandEnvironment {
  readonly #scenario: Scenario
  readonly #settings = new Map<string, string | undefined>()

  constructor(scenario: Scenario) {
    this.#scenario = scenario
  }

  /** `undefined` removes the variable. */
  set(name: string, value: string | undefined): void {
    checkSetting([name, value])
    // The latest setting goes last, since Windows may take two names for one.
    this.#settings.delete(name)
    this.#settings.set(name, value)
  }

  /** Puts text before and after the value that a command would get now. */
  extend(name: string, { before = '', after = '' }): void {
    const all = this.at()
    this.set(name, before + (all[keyIn(all, name, platformFlavor)] ?? '') + after)
  }

  /** What the scenario has set, as opposed to what is inherited. */
  settingOf(name: string): string | undefined {
    return this.#settings.get(name)
  }

  /** For a command in this directory. The scenario's settings win over `defaults`, and lose to `overrides`. */
  at(
    directory: AbsolutePath = this.#scenario.mount().cwd,
    { defaults = [], overrides = [] }: { defaults?: readonly Setting[]; overrides?: readonly Setting[] } = {},
  ): Environment {
    const { temp, run, home } = this.#scenario
    overrides.forEach(checkSetting)
    const isTemporary = temp.hold({ fs: this.#scenario.mount().direct, path: directory })
    const inherited = isTemporary ? withoutOuterProject() : { ...process.env }
    const atHome = home ? homeVariables(home, !run.followsAruba, inherited) : []
    const ownTools = run.followsAruba ? ['bin', 'exe'].map((name) => run.testDir.child(name).toString()) : []
    const environment = environmentFor(
      run.testDir,
      [['PWD', directory.toString()], ...atHome, ...defaults, ...this.#settings, ...overrides],
      inherited,
      [...run.bins.link(), ...ownTools],
    )
    return this.#scenario.state(ScenarioFaults).addedTo(environment)
  }
}

function checkSetting([name, value]: Setting): void {
  if (!/^[^=\0]+$/.test(name)) throw new InputError(`${quote(name)} cannot name an environment variable.`)
  if (String(value).includes('\0'))
    throw new InputError(`The environment variable ${quote(name)} cannot hold a NUL character.`)
}

/** An object like `process.env`, for whichever scenario is under way when it is used. */
export function environmentView(scenario: () => Scenario): Environment {
  const current = (): CommandEnvironment => scenario().state(CommandEnvironment)
  const read = (name: string | symbol): string | undefined => {
    const all = current().at()
    const key = typeof name === 'string' && keyIn(all, name, platformFlavor)
    return key && Object.hasOwn(all, key) ? all[key] : undefined
  }
  const write = (name: string | symbol, value?: string | number | null): true => {
    current().set(String(name), value?.toString())
    return true
  }
  // `console.log` looks past a proxy, at its target.
  const target: Environment = { [Symbol.for('nodejs.util.inspect.custom')]: () => current().at() }
  return new Proxy(target, {
    get: (_, name) => read(name) ?? (Reflect.get(target, name) as unknown),
    has: (_, name) => read(name) !== undefined,
    set: (_, name, value: string) => write(name, value),
    deleteProperty: (_, name) => write(name),
    ownKeys: () => Object.keys(current().at()),
    getOwnPropertyDescriptor(_, name) {
      const value = read(name)
      return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true }
    },
  })
}
