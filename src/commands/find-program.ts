import { delimiter, dirname, resolve } from 'node:path'
import { InputError } from '../support/errors.js'
import { accessSync, constants, statSync } from '../support/real-fs.js'
import { quote } from '../text/show.js'
import type { Environment } from './environment.js'

const isWindows = process.platform === 'win32'

/** Found here and not by `spawn`, whose error is the same for a missing program, directory and interpreter. */
export function findProgram(name: string, cwd: string, environment: Environment): string {
  const candidates = pathsFor(name, cwd, environment)
  const program = candidates.find((path) => isFile(path) && isExecutable(path))
  if (program) return program
  const files = candidates.filter(isFile)
  if (files[0]) {
    throw new InputError(
      `The program ${quote(name)} was found at ${quote(files[0])}, but is not executable. Give it the mode 0755.`,
    )
  }
  const where = isPath(name)
    ? `: there is no file ${quote(resolve(cwd, name))}.`
    : ` in node_modules/.bin or on PATH.${hintFor(name, cwd, environment)}`
  throw new InputError(`The program ${quote(name)} was not found${where}`)
}

/** On Windows, `bash` may be the door to another system, and Git keeps its `sh` off `PATH`. */
export function findShell(cwd: string, environment: Environment): string {
  const named = (name: string): string[] => pathsFor(name, cwd, environment).filter(isFile)
  const shells = isWindows
    ? [...named('sh'), ...named('git').flatMap((git) => named(resolve(dirname(git), '../bin/sh')))]
    : [...named('bash'), '/bin/sh']
  const shell = shells.find(isExecutable)
  if (shell) return shell
  throw new InputError('A script needs a POSIX shell, and "sh" was not found. Git for Windows has one.')
}

function hintFor(name: string, cwd: string, { PATH = '' }: Environment): string {
  if (/^\w+=/.test(name)) return ' To set a variable, use: I set the environment variable "NAME" to "value"'
  if (isFile(resolve(cwd, name))) return ` To run the file in the working directory, write ./${name}`
  const unexpanded = PATH.split(delimiter).find((directory) => /^(?:\$\{?\w|%\w+%|~)/.test(directory))
  if (unexpanded) {
    return (
      ` PATH holds ${quote(unexpanded)} as written, since no shell expands it. ` +
      'List the directories in full, or set PATH in a script.'
    )
  }
  return " For a shell's own commands, use: I run the following script:"
}

function pathsFor(name: string, cwd: string, { PATH = '', PATHEXT }: Environment): string[] {
  const directories = isPath(name) ? [cwd] : PATH.split(delimiter)
  // npm puts `tool.cmd` beside `tool`, which is for POSIX shells, so the bare name comes last.
  const suffixes = isWindows ? [...(PATHEXT ?? '.COM;.EXE;.BAT;.CMD').split(';'), ''] : ['']
  return directories
    .map((directory) => (isWindows ? directory.replaceAll('"', '') : directory))
    .flatMap((directory) => suffixes.map((suffix) => resolve(cwd, directory, name + suffix)))
}

function isPath(name: string): boolean {
  return name.includes('/') || (isWindows && name.includes('\\'))
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
  } catch {
    return false
  }
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}
