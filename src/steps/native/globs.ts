import { expectMatchCount } from '../../check/matching-files.js'
import { expectTree } from '../../check/tree.js'
import { isAnchored, platformFlavor } from '../../path/flavor.js'
import { InputError } from '../../support/errors.js'
import { expandInGlob, itemsOf, parseIgnoreList } from '../../text/glob.js'
import { quote } from '../../text/show.js'
import type { Expand } from '../../text/template.js'
import { FS, inDirectory, kind, optional, quoted, slot, text } from '../slots.js'
import { check } from '../step.js'
import { tree } from './core.js'
import { expectEqualOrUpdate } from './golden.js'

const globs = quoted('glob, glob', (written, { expand }) => {
  const rooted = itemsOf(written).find((item) => baseOf(item.replace(/^!/, ''), expand) !== undefined)
  if (rooted)
    throw new InputError(
      `A glob to ignore is relative to the directory under check, and ${quote(rooted)} is not.`,
    )
  return parseIgnoreList(written, expand)
})
const amount = {
  ...slot('no|3', String.raw`no|\d+`, '', (word) => (word === 'no' ? 0 : Number(word))),
  expressions: ['no', '{int}'],
}

/** A leading `/` only anchors a glob, so one that starts with `$CWD/` or the like is searched from that directory. */
const rootedGlob = quoted('glob', (written, { expand }) => {
  const base = baseOf(written, expand)
  return { base, pattern: expandInGlob(base ? written.slice(written.indexOf('/')) : written, expand) }
})

/** The directory that a glob starts with, if a variable gives one. */
function baseOf(glob: string, expand: Expand): string | undefined {
  const value = expand(/^\$\w+(?=\/)/.exec(glob)?.[0] ?? '')
  return isAnchored(value, platformFlavor) ? value : undefined
}

export const globSteps = [
  check`there should be ${amount} file[s] matching ${rootedGlob}${FS}`((c, expected, { base, pattern }, fs) =>
    expectMatchCount(c.at(base, fs), pattern, expected),
  ),
  check`there should be only these files${inDirectory}${FS} ignoring ${globs}:${tree}`(
    (c, dir, fs, ignore, expected) =>
      expectTree(c.at(dir, fs), expected, { exact: true, ignore, escape: c.scenario.variables.escape }),
  ),
  check`${kind} ${text('a')}${FS} should equal ${text('b')}${FS}${optional(' ignoring ', globs)}`(
    (c, wanted, a, fs, b, expectedFs, ignore) =>
      expectEqualOrUpdate(c, {
        actual: c.at(a, fs, wanted),
        expected: c.at(b, expectedFs, wanted),
        expectedFs,
        kind: wanted,
        ignore,
      }),
  ),
]
