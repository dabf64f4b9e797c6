import type { Environment } from './environment.js'

/** What `git rev-parse --local-env-vars` lists, and the variable with which a server's hook forbids commits. */
const REPOSITORY_VARIABLES = new Set([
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
])

const isRepositoryVariable = (name: string): boolean =>
  REPOSITORY_VARIABLES.has(process.platform === 'win32' ? name.toUpperCase() : name)

const fromOutside = Object.entries(process.env).filter(([name]) => isRepositoryVariable(name))

/**
 * The process's environment, without what ties git to the repository whose hook started the run.
 * A value that a hook or step of the project has set since is meant, and stays.
 */
export function withoutOuterRepository(): Environment {
  const environment = { ...process.env }
  for (const [name, value] of fromOutside) if (environment[name] === value) delete environment[name]
  return environment
}
