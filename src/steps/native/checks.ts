import { expectAge, expectHash, expectSize } from '../../check/attributes.js'
import { expectChanges, parseChanges } from '../../check/changes.js'
import { expectContent } from '../../check/content.js'
import { expectData, parseExpectedData } from '../../check/data.js'
import { expectMatchCount } from '../../check/matching-files.js'
import { expectAbsent, expectEmpty, expectSymlink } from '../../check/presence.js'
import { expectRows } from '../../check/rows.js'
import { expectContaining } from '../../check/text.js'
import { expectTree } from '../../check/tree.js'
import { isAnchored, platformFlavor } from '../../path/flavor.js'
import { InputError } from '../../support/errors.js'
import { parseDigest } from '../../text/digest.js'
import { expandInGlob, itemsOf, parseIgnoreList } from '../../text/glob.js'
import { quote } from '../../text/show.js'
import { Template, type Expand } from '../../text/template.js'
import {
  docString,
  flag,
  FS,
  inDirectory,
  kind,
  oneOf,
  optional,
  path,
  quoted,
  size,
  slot,
  table,
  template,
  text,
} from '../slots.js'
import { action, check } from '../step.js'
import { tree } from './core.js'
import { expectEqualOrUpdate } from './golden.js'
import { Remembered } from './remembered.js'

const not = flag('not ')
const part = quoted('text', (written, { expand }) => Template.parse(written, expand))
const globs = quoted('glob, glob', (written, { expand }) => {
  const rooted = itemsOf(written).find((item) => baseOf(item.replace(/^!/, ''), expand) !== undefined)
  if (rooted)
    throw new InputError(
      `A glob to ignore is relative to the directory under check, and ${quote(rooted)} is not.`,
    )
  return parseIgnoreList(written, expand)
})
const bound = optional('', oneOf('at least', 'at most'), ' ')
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

export const checkSteps = [
  check`there should be no file|directory ${path}${FS}`((c, p, fs) => expectAbsent(c.at(p, fs))),
  check`there should be an empty ${kind} ${path}${FS}`((c, wanted, p, fs) =>
    expectEmpty(c.at(p, fs, wanted), wanted),
  ),
  check`there should be a symlink ${path}${FS} to ${text('target')}`((c, p, fs, target) =>
    expectSymlink(c.at(p, fs), target),
  ),
  check`there should be a file ${path}${FS} with content ${text('text')}`((c, p, fs, body) =>
    expectContent(c.file(p, fs), Buffer.from(body)),
  ),
  check`there should be a file ${path}${FS} ${not}containing:${template}`((c, p, fs, isNegated, sought) =>
    expectContaining(c.file(p, fs), sought, !isNegated),
  ),
  check`there should be a file ${path}${FS} ${not}containing ${part}`((c, p, fs, isNegated, sought) =>
    expectContaining(c.file(p, fs), sought, !isNegated),
  ),
  check`there should be a file ${path}${FS} with ${oneOf('JSON', 'YAML')}${flag(' containing')}:${docString(String)}`(
    (c, p, fs, format, containing, source) =>
      expectData(c.file(p, fs), format, parseExpectedData(source, format, c.expand), containing),
  ),
  check`there should be a file ${path}${FS} with rows:${table((rows) => rows)}`((c, p, fs, rows) =>
    expectRows(c.file(p, fs), rows),
  ),
  check`file ${path} size${FS} should be ${bound}${size}`((c, p, fs, limit, bytes) =>
    expectSize(c.file(p, fs), bytes, limit),
  ),
  check`file ${path} ${oneOf('sha256', 'sha1', 'md5')}${FS} should be ${text('hex')}`(
    (c, p, algorithm, fs, hex) => expectHash(c.file(p, fs), algorithm, parseDigest(hex, algorithm)),
  ),
  check`file ${path}${FS} should be ${oneOf('newer', 'older')} than ${text('other')}${FS}`(
    (c, p, fs, order, other, otherFs) => expectAge(c.file(p, fs), order, c.at(other, otherFs)),
  ),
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

  action`I remember the files${inDirectory}${FS}`((c, dir, fs) =>
    c.scenario.state(Remembered).add(c.at(dir, fs)),
  ),
  check`no files should have changed`((c) => expectChanges(c.scenario.state(Remembered).forCheck(), [])),
  check`only these files should have changed:${table(parseChanges)}`((c, changes) =>
    expectChanges(c.scenario.state(Remembered).forCheck(), changes),
  ),
]
