import type { AbsolutePath } from '../path/absolute-path.js'
import { rulesOf, type PathFlavor } from '../path/flavor.js'

export type Environment = Record<string, string | undefined>

/** A value of `undefined` removes the variable. */
export type Setting = readonly [name: string, value: string | undefined]

/** The inherited environment with these settings, and with `own` directories and installed tools on `PATH`. */
export function environmentFor(
  testDir: AbsolutePath,
  settings: Iterable<Setting>,
  inherited: Environment = process.env,
  own: readonly string[] = [],
): Environment {
  const { delimiter } = rulesOf(testDir.flavor)
  const environment = { ...inherited }
  const keyOf = (name: string): string => keyIn(environment, name, testDir.flavor)
  const tools = [...own, ...toolDirectories(testDir)].filter((directory) => !directory.includes(delimiter))
  let path = [...tools, environment[keyOf('PATH')]]
  for (const [name, value] of settings) {
    if ((testDir.flavor === 'win32' ? name.toUpperCase() : name) === 'PATH') path = [value, ...tools]
    if (value === undefined) delete environment[keyOf(name)]
    else environment[keyOf(name)] = value
  }
  if (keyOf('PATH') !== 'PATH') delete environment[keyOf('PATH')]
  environment.PATH = path.filter(Boolean).join(delimiter)
  return environment
}

/** Windows takes `Path` and `PATH` for one name, and would pass on only one of the two. */
export function keyIn(environment: Environment, name: string, flavor: PathFlavor): string {
  if (flavor !== 'win32') return name
  return Object.keys(environment).find((key) => key.toUpperCase() === name.toUpperCase()) ?? name
}

/** As `npm run` has them: a workspace's tools may be installed further up. */
function toolDirectories(directory: AbsolutePath): string[] {
  const own = directory.child('node_modules').child('.bin').toString()
  return directory.name === '' ? [own] : [own, ...toolDirectories(directory.parent)]
}
