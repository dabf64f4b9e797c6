import { expectKind, type Kind } from '../../check/presence.js'
import type { Target } from '../../check/target.js'
import { writeZeros } from '../../fs/chunks.js'
import { withParents } from '../../fs/make-directories.js'
import { parseBase64 } from '../../text/base64.js'
import { parseTime } from '../../text/time.js'
import { buildTree } from '../../tree/build-tree.js'
import {
  content,
  docString,
  FS,
  inDirectory,
  kind,
  number,
  oneOf,
  path,
  quoted,
  size,
  text,
} from '../slots.js'
import { action, statement } from '../step.js'
import { tree } from './core.js'
import { enterCopyOf, isDirectorySource, makeHardLink, makeSymlink, replaceInFile } from './edits.js'

const MILLISECONDS = { second: 1000, minute: 60_000, hour: 3_600_000, day: 86_400_000 }

const base64 = docString((written, { expand }) => parseBase64(expand(written)))
const time = quoted('2024-05-01T10:00:00Z', (written, { expand }) => parseTime(expand(written)))
const unit = oneOf('second', 'minute', 'hour', 'day')

async function setModified(target: Target, wanted: Kind, at: number): Promise<void> {
  await expectKind(target, wanted)
  await target.setTimes(at)
}

const asComparison = {
  asCheck: (written: string) =>
    written.replace(/^\w+ (.*) was modified .*$/, 'file $1 should be older than "other"'),
}

export const setUpSteps = [
  /** Enters a fresh temp directory that holds [a copy](files.md#working-in-a-copy) of the directory. */
  action`[the ]current|working directory is a copy of ${text('dir')}${FS}`((c, dir, fs) =>
    enterCopyOf(c, dir, fs),
  ),
  /** Builds a [tree](trees.md) of files. */
  statement`there are these files${inDirectory}${FS}:${tree}`(async (c, dir, fs, files) =>
    buildTree(await c.scenario.forWorkBeneath(c.at(dir, fs), fs), files),
  ),
  /** Makes a file with this text. */
  statement`there is a file ${path}${FS} with content ${text('text')}`((c, p, fs, body) =>
    c.file(p, fs).writeText(body),
  ),
  /** Makes a binary file. */
  statement`there is a file ${path}${FS} with base64 content:${base64}`((c, p, fs, bytes) =>
    c.file(p, fs).writeBytes(bytes),
  ),
  /** Makes a file of zeros. The units are `bytes`, `B`, `KiB`, `MiB` and `GiB`. */
  statement`there is a file ${path}${FS} of ${size}`(
    (c, p, fs, bytes) => {
      const file = c.file(p, fs)
      return withParents(file.fs, file.path, () => writeZeros(file, bytes))
    },
    {
      asCheck: (written) =>
        written.replace(/^there is a (file .*?["'])( in .*)? of (\d[^"']*)$/, '$1 size$2 should be $3'),
    },
  ),
  /** Makes a symlink, in place of any file or symlink. The target is stored as written. */
  statement`there is a symlink ${path}${FS} to ${text('target')}`((c, p, fs, target) =>
    makeSymlink(c.file(p, fs), c.linkTarget(target, fs)),
  ),
  /** Makes a hard link. The target is a path from the working directory. */
  statement`there is a hard link ${path}${FS} to ${text('target')}`((c, p, fs, target) =>
    makeHardLink(c.file(p, fs), c.file(target, fs)),
  ),
  /** Sets the modification time. A time without a zone is UTC. */
  statement`${kind} ${path}${FS} was modified at ${time}`(
    (c, wanted, p, fs, at) => setModified(c.at(p, fs, wanted), wanted, at),
    asComparison,
  ),
  /** Sets the modification time, counted back from now. */
  statement`${kind} ${path}${FS} was modified ${number('3')} ${unit}[s] ago`(
    (c, wanted, p, fs, amount, per) =>
      setModified(c.at(p, fs, wanted), wanted, Date.now() - amount * MILLISECONDS[per]),
    asComparison,
  ),

  /** Keeps symlinks and modes, across filesystems too. A file at the new path is replaced; a directory there is an error. */
  action`I ${oneOf('copy', 'move')} ${text('a')}${FS} to ${text('b')}${FS}`(
    async (c, verb, a, fromFs, b, toFs) => {
      const source = await c.asInput(c.at(a, fromFs))
      const destination = c.at(b, toFs, (await isDirectorySource(source)) ? 'directory' : 'file')
      await (verb === 'copy' ? source.copyTo(destination) : source.moveTo(destination))
    },
  ),
  /** Adds the doc string to the end of the file, with no newline of its own. */
  action`I append to file ${path}${FS}:${content}`((c, p, fs, body) => c.file(p, fs).appendText(body)),
  /** Replaces the text everywhere in the file. Fails if it is not there. */
  action`I replace ${text('old')} with ${text('new')} in file ${path}${FS}`((c, old, replacement, p, fs) =>
    replaceInFile(c.file(p, fs), old, replacement),
  ),
]
