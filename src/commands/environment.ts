import type { AbsolutePath } from '../path/absolute-path.js'
import { rulesOf } from '../path/flavor.js'

export type Environment = Record<string, string | undefined>

/** The process's environment with these settings, and the project's tools on `PATH`. */
export function environmentFor(
  testDir: AbsolutePath,
  settings: Iterable<readonly [string, string]>,
  inherited: Environment = process.env,
): Environment {
  const { delimiter } = rulesOf(testDir.flavor)
  const environment = { ...inherited }
  // Windows takes `Path` and `PATH` for one name, and would pass on only one of the two.
  const keyOf = (name: string): string =>
    testDir.flavor === 'win32'
      ? (Object.keys(environment).find((key) => key.toUpperCase() === name.toUpperCase()) ?? name)
      : name
  const inheritedPath = environment[keyOf('PATH')]
  delete environment[keyOf('PATH')]
  for (const [name, value] of settings) environment[keyOf(name)] = value
  const chosenPath = environment[keyOf('PATH')]
  delete environment[keyOf('PATH')]

  const tools = toolDirectories(testDir).filter((directory) => !directory.includes(delimiter))
  const path = chosenPath === undefined ? [...tools, inheritedPath] : [chosenPath, ...tools]
  return { ...environment, PATH: path.filter(Boolean).join(delimiter) }
}

/** As `npm run` has them: a workspace's tools may be installed further up. */
function toolDirectories(directory: AbsolutePath): string[] {
  const own = directory.child('node_modules').child('.bin').toString()
  return directory.name === '' ? [own] : [own, ...toolDirectories(directory.parent)]
}
