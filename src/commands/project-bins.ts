import { basename, dirname, join, resolve } from 'node:path'
import { InputError, orElse } from '../support/errors.js'
import {
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from '../support/real-fs.js'
import { quote } from '../text/show.js'
import { isExecutable, isFile } from './find-program.js'
import { firstBytesOf, shebangOf, withoutDirectory, wordsOnWindows } from './shebang.js'
import { joinWords } from './split-words.js'

const isWindows = process.platform === 'win32'

/** The `bin` entries of the project's package.json, linked in a directory of our own as npm would link them. */
export class ProjectBins {
  readonly #projectDirectory: string
  readonly #newDirectory: () => string
  /** What each name stands for now: a symlink to its file, or the text of a script. */
  readonly #linked = new Map<string, string>()
  #files: Map<string, string> | undefined
  #directory: string | undefined

  /** `newDirectory` gives a path at which there is nothing yet. */
  constructor(projectDirectory: string, newDirectory: () => string) {
    this.#projectDirectory = projectDirectory
    this.#newDirectory = newDirectory
  }

  /** The directory for `PATH`, if the project has programs. A step may have built one since the last call. */
  link(): string[] {
    this.#files ??= binsOf(this.#projectDirectory)
    if (this.#files.size === 0) return []
    if (!this.#directory) {
      this.#directory = this.#newDirectory()
      mkdirSync(join(this.#directory, '.files'), { recursive: true, mode: 0o700 })
    }
    for (const [name, file] of this.#files) this.#link(this.#directory, name, file)
    return [this.#directory]
  }

  /** The file to start for `program`, which may be one of our links. */
  fileFor(name: string, program: string): string {
    const file = this.#files?.get(name)
    if (file === undefined || dirname(program) !== this.#directory) return program
    // Otherwise the failure would be a shell's, and would not name package.json.
    const problem = problemWith(file)
    if (problem) {
      throw new InputError(
        `package.json says that the program ${quote(name)} is ${quote(file)}, and ${problem}`,
      )
    }
    // cmd.exe would read the arguments as its own syntax, and stand between us and the process.
    return isWindows ? file : program
  }

  remove(): void {
    if (this.#directory) rmSync(this.#directory, { recursive: true, force: true })
    this.#directory = this.#files = undefined
    this.#linked.clear()
  }

  #link(directory: string, name: string, file: string): void {
    const [entry, alias] = [join(directory, name), join(directory, '.files', name)]
    const isDirect = !isWindows && !problemWith(file) && isExecutable(file)
    const form = isDirect ? file : scriptFor(name, file, isWindows ? file : alias)
    if (this.#linked.get(name) === form) return
    for (const path of [entry, alias]) rmSync(path, { force: true })
    if (isWindows) writeFileSync(`${entry}.cmd`, batchFileFor(file))
    else symlinkSync(file, isDirect ? entry : alias)
    if (!isDirect) writeFileSync(entry, form, { mode: 0o755 })
    this.#linked.set(name, form)
  }
}

function problemWith(file: string): string | undefined {
  if (!isFile(file)) return 'there is no such file. Build it first.'
  const start = firstBytesOf(file)
  return start.startsWith('#!') || start.includes('\0')
    ? undefined
    : 'it has no #! line. Start it with: #!/usr/bin/env node'
}

/** npm would make the file executable. We leave the user's file alone, and start its interpreter ourselves. */
function scriptFor(name: string, file: string, startedAs: string): string {
  // It must not give way to some other program of that name.
  const problem = problemWith(file)
  if (problem)
    return `#!/bin/sh\necho ${joinWords([`sh: ${name}: cannot execute ${file}: ${problem}`])} >&2\nexit 126\n`
  const interpreter = isWindows ? withoutDirectory(shebangOf(file)) : shebangOf(file)
  return `#!/bin/sh\nexec ${joinWords([...interpreter, startedAs])} "$@"\n`
}

function batchFileFor(file: string): string {
  const words = wordsOnWindows(file)
  return `@${words.map((word) => `"${word.replaceAll('%', '%%')}"`).join(' ')} %*\r\n`
}

/** From the nearest package.json, as `npm run` finds it. */
function binsOf(directory: string): Map<string, string> {
  const manifest = join(directory, 'package.json')
  if (!existsSync(manifest))
    return dirname(directory) === directory ? new Map<string, string>() : binsOf(dirname(directory))
  const read = (): unknown => JSON.parse(readFileSync(manifest, 'utf8').replace(/^\ufeff/, ''))
  const { name = '', bin } = (orElse({}, read) ?? {}) as { name?: string; bin?: string | object | null }
  const entries: [string, unknown][] = typeof bin === 'string' ? [[name, bin]] : Object.entries(bin ?? {})
  return new Map(
    entries.flatMap(([key, file]) =>
      typeof file === 'string' && /[^.]/.test(basename(key))
        ? [[basename(key), resolve(directory, file)] as const]
        : [],
    ),
  )
}
