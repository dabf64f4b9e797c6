import { osFs } from '../../backends/os-fs.js'
import type { Kind } from '../../check/presence.js'
import { Target } from '../../check/target.js'
import { startsAtHome } from '../../scenario/scenario.js'
import { InputError } from '../../support/errors.js'
import { existsSync } from '../../support/real-fs.js'
import { inWords, quote } from '../../text/show.js'
import { quoted, type BlockSlot, type Slot } from '../slots.js'
import type { StepContext } from '../step-context.js'

const FIXTURE_DIRECTORIES = ['features/fixtures', 'spec/fixtures', 'test/fixtures', 'fixtures']
const FIXTURE_PREFIX = '%/'

/** Fixtures are on the disk, whatever the default filesystem is. */
export function fixture(context: StepContext, name: string): Target {
  const { testDir } = context.scenario.run
  const candidates = FIXTURE_DIRECTORIES.map((directory) => testDir.join(directory))
    .filter((directory) => existsSync(directory.toString()))
    .map((directory) => directory.joinInside(name || '.'))
  const path = candidates.find((candidate) => existsSync(candidate.toString())) ?? candidates[0]
  if (!path) {
    throw new InputError(
      `There is no fixture ${quote(name)}: ${quote(testDir.toString())} has none of ${inWords(FIXTURE_DIRECTORIES)}.`,
    )
  }
  const target = new Target(
    osFs(),
    path,
    `${quote(FIXTURE_PREFIX + name)} in "os" fs`,
    undefined,
    context.textRules,
  )
  context.targets.push(target)
  return target
}

/** `~` and `%/` are read before variables expand, since a value is literal text. */
export function toRead(context: StepContext, written: string, kind?: Kind): Target {
  if (written.startsWith(FIXTURE_PREFIX))
    return fixture(context, context.expand(written.slice(FIXTURE_PREFIX.length)))
  const isAtHome = startsAtHome(written)
  context.namesHome ||= isAtHome
  const text = isAtHome ? homeOf(context) + context.expand(written.slice(1)) : context.expand(written)
  const { fs, path, label, wording, textRules } = context.at(text, undefined, kind)
  // The native check for a glob may not be loaded, and the author may have taken "~" for a command's home.
  const own = { text: context.expand(written), isTildeRead: isAtHome, globCheck: undefined }
  return new Target(fs, path, label, wording && { ...wording, ...own }, textRules)
}

export function toChange(context: StepContext, written: string, kind?: Kind): Target {
  if (!written.startsWith(FIXTURE_PREFIX)) return toRead(context, written, kind)
  throw new InputError(
    `${quote(written)} is a fixture, and fixtures are only read. Work on a copy: I use the fixture "name"`,
  )
}

function homeOf({ scenario }: StepContext): string {
  if (scenario.home) return scenario.home.toString()
  const { name, cwd } = scenario.mount()
  const own = scenario.temp.made.filter(({ fsName }) => fsName === name)
  const home = own.find(({ path }) => path.contains(cwd)) ?? own.at(-1)
  if (home) return home.path.toString()
  throw new InputError(
    '"~" stands for the scenario\'s temp directory, and this scenario has none. Set the option tempDir: true.',
  )
}

export function pathToRead(kind?: Kind, name = 'path'): Slot<Target> {
  return quoted(name, (written, context) => toRead(context, written, kind))
}

export function pathToChange(kind?: Kind, name = 'path'): Slot<Target> {
  return quoted(name, (written, context) => toChange(context, written, kind))
}

/** Every cell of every row. */
export const pathTable: BlockSlot<Target[]> = {
  block: 'table',
  read: (rows: string[][], context) => {
    const cells = rows.flat()
    if (cells.length === 0) throw new InputError('The table names no path.')
    return cells.map((cell) => toRead(context, cell))
  },
}
