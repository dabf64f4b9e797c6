import type { Environment, Setting } from './environment.js'

/** What `git rev-parse --local-env-vars` lists, and the variable with which a server's hook forbids commits. */
const OF_GIT = [
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_COMMON_DIR',
  'GIT_CONFIG',
  'GIT_CONFIG_COUNT',
  'GIT_CONFIG_PARAMETERS',
  'GIT_DIR',
  'GIT_GRAFT_FILE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_INTERNAL_SUPER_PREFIX',
  'GIT_NO_REPLACE_OBJECTS',
  'GIT_OBJECT_DIRECTORY',
  'GIT_PREFIX',
  'GIT_QUARANTINE_PATH',
  'GIT_REPLACE_REF_BASE',
  'GIT_SHALLOW_FILE',
  'GIT_WORK_TREE',
]

/** By these, npm, Yarn and pnpm tell a script where it was started. Some tools prefer them to their own directory. */
const OF_PACKAGE_MANAGERS = [
  'INIT_CWD',
  'npm_config_local_prefix',
  'npm_package_json',
  'PNPM_SCRIPT_SRC_DIR',
  'PROJECT_CWD',
]

/** Whole lines only: further along a line, `#` and `//` may be part of a word or a string. */
const COMMENTS = /^[ \t]*(?:#|\/\/).*/gm

const asCompared = (name: string): string => (process.platform === 'win32' ? name.toUpperCase() : name)
const NAMES = new Set([...OF_GIT, ...OF_PACKAGE_MANAGERS].map(asCompared))

const fromOutside = Object.entries(process.env).filter(([name]) => NAMES.has(asCompared(name)))

/**
 * The process's environment, without what would lead a program back to the project in which the run started.
 * A value that a hook or step of the project has set since is meant, and stays.
 */
export function withoutOuterProject(): Environment {
  const environment = { ...process.env }
  for (const [name, value] of fromOutside) if (environment[name] === value) delete environment[name]
  return environment
}

/** A command or script that names a package manager's variable means to use it, and so gets it after all. */
export function askedForIn(text: string): Setting[] {
  const code = text.replace(COMMENTS, '')
  return OF_PACKAGE_MANAGERS.filter((name) => code.includes(name)).map((name) => [name, process.env[name]])
}
