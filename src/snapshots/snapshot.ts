import { osFs } from '../backends/os-fs.js'
import { compareBytes } from '../check/compare-directories.js'
import { Target } from '../check/target.js'
import type { Location } from '../fs/file-system.js'
import { realTarget } from '../fs/real-paths.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { lineDiff } from '../report/line-diff.js'
import { InputError } from '../support/errors.js'
import { decodeUtf8, textOrNothing, withLineFeeds } from '../text/decode.js'
import { indent, quote } from '../text/show.js'
import { placeholderLines } from './changing-values.js'
import type { Expectation, Format } from './expectation.js'
import type { Notation, Notations } from './notation.js'
import { snapshotFs, storedChild, type SnapshotFs } from './snapshot-fs.js'

const DIRECTORY = 'snapshots'

/** The expected side for `snapshots/name` beside a file. */
export async function snapshotBeside(
  file: string,
  name: string,
  notations: Notations,
): Promise<Pick<Expectation, 'expected' | 'fsName' | 'format' | 'whenMissing'>> {
  const top = await pathOf(name, await realTarget(osFs(), AbsolutePath.parse(file).parent.child(DIRECTORY)))
  const fs = snapshotFs(top, notations.literal.expand)
  return {
    expected: new Target(fs, top, `snapshot ${quote(name)}`),
    fsName: 'os',
    format: formatOf(fs, notations),
    whenMissing: `There is no snapshot ${quote(name)} at ${quote(top.toString())}.`,
  }
}

async function pathOf(name: string, directory: AbsolutePath): Promise<AbsolutePath> {
  if (name.includes('\\'))
    throw new InputError(`The snapshot name ${quote(name)} has a backslash. Write / on every platform.`)
  const isInside = (path: AbsolutePath): boolean => directory.contains(path) && !directory.equals(path)
  const named = name.trim() === '' || /^(?:\/|[a-z]:)/i.test(name) ? directory : directory.resolve(name)
  const real = isInside(named) && (await realTarget(osFs(), storedChild(named.parent, named.name)))
  if (real && isInside(real)) return real
  throw new InputError(
    `The snapshot name ${quote(name)} does not lead to anything inside ${quote(directory.toString())}. ` +
      'Use a relative name, such as "help.txt" or "init/project".',
  )
}

function formatOf(fs: SnapshotFs, { template, literal }: Notations): Format {
  return {
    async compareFiles(actual, stored) {
      const written = await textIn(stored)
      const found = written === undefined ? undefined : await textIn(actual)
      if (written === undefined || found === undefined) return compareBytes(actual, stored)
      try {
        if (template.matches(written, found)) return undefined
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        throw new InputError(`In ${quote(fs.storedAt(stored.path).toString())}: ${error.message}`)
      }
      return () => explain(written, found, template)
    },
    storedAt: ({ path }) => ({ fs: osFs(), path: fs.storedAt(path) }),
    async textFor(actual, old) {
      const found = await textIn(actual)
      return found === undefined ? undefined : template.write(found, old && (await textIn(old)))
    },
    linkFor: (target) => literal.spell(target),
    tempPathAdvice: 'Only text can hold a variable. Leave this entry out with "ignoring".',
  }
}

async function textIn({ fs, path }: Location): Promise<string | undefined> {
  const text = textOrNothing(await fs.readFile(path), decodeUtf8)
  return text && withLineFeeds(text)
}

function explain(written: string, found: string, notation: Notation): string {
  const { normalize } = notation
  const expected = notation.read(written)
  const diff = normalize
    ? lineDiff(expected.normalized(normalize), normalize(found))
    : lineDiff(expected, found)
  const offers = placeholderLines(written, found, notation)
  if (offers.length === 0) return diff
  const pasted = offers.map(
    ({ line, text }) =>
      `Line ${line} differs only in a time, a UUID or a hash. To accept any, make it:\n${indent(text, 2)}`,
  )
  return [diff, ...pasted].join('\n\n')
}
