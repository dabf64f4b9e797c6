import { InputError } from '../support/errors.js'
import { expandInGlob, itemsOf } from './glob-syntax.js'
import { parseGlobs, type Glob, type Ignore } from './glob.js'
import { quote } from './show.js'
import { verbatim, type Expand } from './template.js'

/** Sample names that share nothing. A list that ignores them all is taken to ignore everything. */
const SAMPLE_NAMES = ['q', '7', '.q', 'Q_7-q.q7q', '\u{E000} \u{E000}']

interface Rule {
  readonly item: string
  readonly ignores: boolean
  readonly glob: Glob
}

/** Reads `glob, glob`. The last one that matches decides, and `!glob` takes a path back in. */
export function parseIgnoreList(list: string, expand: Expand = verbatim): Ignore {
  const rules = itemsOf(list).flatMap((item) =>
    parseGlobs(expandInGlob(item.replace(/^!/, ''), expand)).map((glob) => ({
      item,
      ignores: !item.startsWith('!'),
      glob,
    })),
  )
  if (rules.length === 0) throw new InputError('The list of globs to ignore is empty.')
  const afterLastException = rules.slice(rules.findLastIndex(({ ignores }) => !ignores) + 1)
  if (ignoresAnyName(ignoreBy(afterLastException)))
    throw new InputError(`${quote(list)} ignores everything, so the check could not fail.`)
  assertExceptionsApply(rules)
  return ignoreBy(rules)
}

function ignoreBy(rules: readonly Rule[]): Ignore {
  return (relative, isDirectory) =>
    rules.findLast(({ glob }) => glob.matches(relative, isDirectory))?.ignores ?? false
}

function ignoresAnyName(ignore: Ignore): boolean {
  return SAMPLE_NAMES.every((name) => ignore(name, false) && ignore(name, true))
}

/** An exception beneath an ignored directory would leave unchecked the very files that it names. */
function assertExceptionsApply(rules: readonly Rule[]): void {
  const ignore = ignoreBy(rules)
  const exceptions = rules.filter(({ ignores }) => !ignores)
  const areAllClosed = ignoresAnyName(ignore) && !exceptions.some(({ glob }) => glob.directoriesOnly)
  for (const { item, glob } of exceptions) {
    const parents = glob.fixedNames.map((_, at) => glob.fixedNames.slice(0, at + 1).join('/'))
    const closed = parents.find((parent) => ignore(parent, true))
    const isForAnyDepth = /^(?:\*\*\/)+\*\.[^/]+$/.test(glob.names.join('/'))
    if (closed === undefined && !(areAllClosed && isForAnyDepth)) continue
    throw new InputError(
      `As in .gitignore, ${quote(item)} takes nothing back from an ignored directory. ` +
        `Ignore the directory's entries instead, or add ${quote(closed === undefined ? '!*/' : `!/${closed}/`)}.`,
    )
  }
}
