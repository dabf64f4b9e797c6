import { expectEmpty, expectKind } from '../../check/presence.js'
import { Target } from '../../check/target.js'
import { readRange, writeZeros } from '../../fs/chunks.js'
import { copyContents } from '../../fs/copy-contents.js'
import { copy } from '../../fs/copy.js'
import { detachingLinks } from '../../fs/detached-links.js'
import { changeDirectory } from '../change-directory.js'
import { content, flag, optional, quoted, text } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { action, statement } from '../step.js'
import { fixture, pathToChange, toChange, toRead } from './path-slots.js'
import { escapedText, quotedMode, wholeNumber } from './text-slots.js'

const file = pathToChange('file')
const entry = pathToChange()
const withMode = optional(' with mode ', quotedMode)
const source = quoted('from', (written, c): Named => ({ written, target: toRead(c, written) }))
const destination = quoted('to', (written, c): Named => ({ written, target: toChange(c, written) }))

/** How a path ends, in `/` or `/.`, decides where a copy goes, and a `Target` has lost that. */
interface Named {
  readonly written: string
  readonly target: Target
}

/** aruba's steps that set files up and change them. */
export const changeSteps = [
  /** Makes a directory. */
  action`a|the directory[ named] ${entry}${withMode}`(async (_, directory, mode) => {
    await directory.mkdir()
    if (mode !== undefined) await directory.chmod(mode)
  }),
  /** Makes a directory. Fails if it is there with something in it. */
  action`an empty directory[ named] ${entry}`(async (_, directory) => {
    await directory.mkdir()
    await expectEmpty(directory, 'directory')
  }),
  /** Makes a file from the doc string. */
  action`a|the file[ named] ${file} with:${content}`((_, p, body) => write(p, body)),
  /** Makes a file with this text. */
  action`a|the file[ named] ${file} with ${escapedText}`((_, p, body) => write(p, body)),
  /** Makes a file with a mode. */
  action`a|the file[ named] ${file} with mode ${quotedMode} and with:${content}`((_, p, mode, body) =>
    write(p, body, mode),
  ),
  /** Makes a file with the mode 0755. */
  action`an|the executable[ named] ${file} with:${content}`((_, p, body) =>
    // Windows has no such bit, and runs the file by its #! line all the same.
    write(p, body, p.fs.flavor === 'win32' ? undefined : 0o755),
  ),
  /** Makes an empty file. */
  action`an|the empty file[ named] ${file}${withMode}`((_, p, mode) => write(p, '', mode)),
  /** Makes a file of zeros. */
  action`a|the ${wholeNumber('1024')} byte file[ named] ${file}`(async (_, size, p) => {
    await p.parent.mkdir()
    await writeZeros(p, size)
  }),
  /** Removes whatever is there. Under `Then` it changes nothing and fails. */
  statement`a|the file|directory[ named] ${entry} does not exist`((_, p) => p.remove(), {
    asCheck: (written) => written.replace(/does not exist$/, 'should not exist'),
  }),
  /** Copies the [fixture](aruba.md#paths-and-fixtures) into the working directory, and enters the copy. */
  action`I use a|the fixture[ named] ${text('name')}`(useFixture),

  /** Makes or replaces a file. */
  action`I write to ${file} with:${content}`((_, p, body) => write(p, body)),
  /** Replaces a file, which must exist. */
  action`I overwrite[ a|the file[ named]] ${file} with:${content}`(async (_, p, body) => {
    await expectKind(p, 'file')
    await write(p, body)
  }),
  /** Adds the doc string to a file, which is made if need be. */
  action`I append to ${file} with:${content}`((_, p, body) => p.appendText(body)),
  /** Adds the text to a file, which is made if need be. */
  action`I append to ${file} with ${escapedText}`((_, p, body) => p.appendText(body)),
  /** First ends the file's last line, if that has no newline. */
  action`I append the following lines to ${file}:${content}`(async (_, p, lines) =>
    p.appendText((await endsMidLine(p)) ? `\n${lines}` : lines),
  ),
  /** Copies, into the destination if that is a directory. A symlink is followed, and `dir/.` copies what `dir` holds. */
  action`I copy a|the file|directory[ named|from] ${source} to ${destination}`((c, from, to) =>
    c.asInput(from.target).then(() => copyEntry(from, to)),
  ),
  /** Moves, into the destination if that is a directory. */
  action`I move a|the file|directory[ named|from] ${pathToChange(undefined, 'from')} to ${destination}`(
    async (_, from, to) => {
      await expectEntry(from)
      await from.moveTo(await newPath(from, to))
    },
  ),
  /** It must exist, unless the step ends in `with full force`. */
  action`I remove a|the file|directory[ named] ${entry}${flag(' with full force')}`(
    async (_, p, isForced) => {
      if (!isForced) await expectEntry(p)
      await p.remove()
    },
  ),
  /** Changes the working directory. */
  action`I cd to ${pathToChange(undefined, 'dir')}`((c, directory) => changeDirectory(c, directory)),
]

async function write(target: Target, body: string, mode?: number): Promise<void> {
  await target.writeText(body)
  if (mode !== undefined) await target.chmod(mode)
}

async function copyEntry({ written, target: from }: Named, to: Named): Promise<void> {
  const { kind } = await expectKind(from)
  // A copy of a link to a fixture would let later steps write to the fixture.
  const original = await from.realpath()
  const namesContents = kind === 'directory' && /(?:^|\/)\.\.?\/*$/.test(written)
  const merges = namesContents && (await to.target.isDirectory())
  const copied = merges ? to.target : await newPath(from, to)
  const options = written.startsWith('%/') ? await detachingLinks(original, copied) : {}
  await (merges ? copyContents : copy)(original, copied, options)
}

async function useFixture(context: StepContext, name: string): Promise<void> {
  const [original, own] = [fixture(context, name), context.at(name)]
  await expectKind(original, 'directory')
  const real = await context.asInput(await original.realpath())
  await copy(real, own, await detachingLinks(real, own))
  await changeDirectory(context, own)
}

async function endsMidLine(target: Target): Promise<boolean> {
  const stats = await target.fs.stat(target.path)
  if (stats?.kind !== 'file' || stats.size === 0) return false
  return (await readRange(target, stats.size - 1, 1)).toString() !== '\n'
}

/** A dangling link will do. */
async function expectEntry(target: Target): Promise<void> {
  if (!(await target.isSymlink())) await expectKind(target)
}

/** As `cp` and `mv` have it: inside the destination, if that is a directory. */
async function newPath(from: Target, { written, target: to }: Named): Promise<Target> {
  const isInto = (await to.isDirectory()) || (written.endsWith('/') && !(await from.isDirectory()))
  return isInto ? new Target(to.fs, to.path.child(from.name), to.label) : to
}
