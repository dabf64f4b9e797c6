import { expectAge, expectHash, expectSize } from '../../check/attributes.js'
import { expectChanges, parseChanges } from '../../check/changes.js'
import { expectContent } from '../../check/content.js'
import { expectData, expectNoData, parseExpectedData } from '../../check/data.js'
import { expectContaining } from '../../check/file-text.js'
import { expectAbsent, expectEmpty, expectSymlink } from '../../check/presence.js'
import { expectRows } from '../../check/rows.js'
import { parseDigest } from '../../text/digest.js'
import { Template } from '../../text/template.js'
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
  table,
  template,
  text,
  type BlockSlot,
} from '../slots.js'
import { action, check } from '../step.js'
import { globSteps } from './globs.js'
import { Remembered, rememberedFor } from './remembered.js'

const not = flag('not ')
const dataFormat = oneOf('JSON', 'JSONC', 'JSON Lines', 'YAML')
const extent = optional(' ', oneOf('containing', 'not containing'))
const templateTable: BlockSlot<Template[][]> = {
  block: 'table',
  read: (rows: string[][], { expand }) => rows.map((row) => row.map((cell) => Template.parse(cell, expand))),
}
const part = quoted('text', (written, c) => ({
  part: Template.parse(written, c.expand),
  wording: c.wording(written, 'template'),
}))
const longPart = docString((written, c) => ({
  part: template.read(written as never, c),
  wording: c.wording(written, 'template'),
}))
const data = docString((source, c) => c.wording(source, 'template'))
const bound = optional('', oneOf('at least', 'at most'), ' ')

export const checkSteps = [
  /** Nothing of any kind is there, not even a dangling symlink. */
  check`there should be no file|directory ${path}${FS}`((c, p, fs) => expectAbsent(c.at(p, fs))),
  /** It has no bytes, or no entries. */
  check`there should be an empty ${kind} ${path}${FS}`((c, wanted, p, fs) =>
    expectEmpty(c.at(p, fs, wanted), wanted),
  ),
  /** It is a symlink, and its target is that text. */
  check`there should be a symlink ${path}${FS} to ${text('target')}`((c, p, fs, target) =>
    expectSymlink(c.at(p, fs), c.linkTarget(target, fs)),
  ),
  /** The file has exactly these bytes. */
  check`there should be a file ${path}${FS} with content ${text('text')}`((c, p, fs, body) =>
    expectContent(c.file(p, fs), Buffer.from(body)),
  ),
  /** These lines are somewhere in the file. They may hold placeholders. */
  check`there should be a file ${path}${FS} ${not}containing:${longPart}`((c, p, fs, isNegated, sought) =>
    expectContaining(c.file(p, fs), sought, !isNegated),
  ),
  /** This text is somewhere in the file. It may hold placeholders. */
  check`there should be a file ${path}${FS} ${not}containing ${part}`((c, p, fs, isNegated, sought) =>
    expectContaining(c.file(p, fs), sought, !isNegated),
  ),
  /** Compares [data](files.md#json-and-yaml), so key order and layout do not matter. */
  check`there should be a file ${path}${FS} with ${dataFormat}${extent}:${data}`(
    (c, p, fs, format, how, wording) =>
      how === 'not containing'
        ? expectNoData(c.file(p, fs), format, wording)
        : expectData(c.file(p, fs), format, parseExpectedData(wording.written, format, wording.expand), how),
    {
      rewrite: (rewriting, c, p, fs, format, how) =>
        how ? undefined : rewriting.data(c, c.file(p, fs), format),
    },
  ),
  /** The CSV or TSV file has exactly these [rows](files.md#csv). */
  check`there should be a file ${path}${FS} with rows:${templateTable}`((c, p, fs, rows) =>
    expectRows(c.file(p, fs), rows),
  ),
  /** Checks the size of a file. */
  check`file ${path} size${FS} should be ${bound}${size}`((c, p, fs, limit, bytes) =>
    expectSize(c.file(p, fs), bytes, limit),
  ),
  /** Checks the hash of a file. */
  check`file ${path} ${oneOf('sha256', 'sha1', 'md5')}${FS} should be ${text('hex')}`(
    (c, p, algorithm, fs, hex) => expectHash(c.file(p, fs), algorithm, parseDigest(hex, algorithm)),
  ),
  /** Compares modification times. Equal times are neither newer nor older. */
  check`file ${path}${FS} should be ${oneOf('newer', 'older')} than ${text('other')}${FS}`(
    (c, p, fs, order, other, otherFs) => expectAge(c.file(p, fs), order, c.at(other, otherFs)),
  ),
  ...globSteps,

  /** Notes the state of a directory, for the [checks of changes](files.md#what-changed). */
  action`I remember the files${inDirectory}${FS}`((c, dir, fs) =>
    c.scenario.state(Remembered).add(c.at(dir, fs)),
  ),
  /** Bytes, kinds, modes and symlink targets are as remembered. Times do not count. */
  check`no files should have changed`((c) => expectChanges(rememberedFor(c), [])),
  /** The changes are exactly these rows: `added`, `modified` or `removed`, then a path. */
  check`only these files should have changed:${table(parseChanges)}`((c, changes) =>
    expectChanges(rememberedFor(c), changes),
  ),
]
