import { osFs } from '../../backends/os-fs.js'
import { expectKind } from '../../check/presence.js'
import type { Target } from '../../check/target.js'
import { copyContents } from '../../fs/copy-contents.js'
import { detachingLinks } from '../../fs/detached-links.js'
import { storageOf, storageOfTarget } from '../../fs/real-paths.js'
import { isAnchored } from '../../path/flavor.js'
import { explainMissing } from '../../report/explain-missing.js'
import { Mismatch } from '../../report/mismatch.js'
import { InputError } from '../../support/errors.js'
import { decodeText, encodeText, markedEncoding } from '../../text/decode.js'
import { quote } from '../../text/show.js'
import type { StepContext } from '../step-context.js'

/** The copy is on the default filesystem, wherever the directory is. */
export async function enterCopyOf(context: StepContext, written: string, fsName?: string): Promise<void> {
  const directory = context.at(written, fsName)
  const { testDir } = context.scenario.run
  const inProject = testDir.resolve(written)
  if (!(await directory.fs.lstat(directory.path)) && (await osFs().stat(inProject))?.kind === 'directory') {
    const meant = isAnchored(written, testDir.flavor) ? written : `$TEST_DIR/${written}`
    throw new InputError(
      `${directory.label} does not exist. ` +
        `For the one in the project on the disk, write: ${quote(meant)} in "os" fs`,
    )
  }
  await expectKind(directory, 'directory')
  const original = await context.asInput(await directory.realpath())
  await context.scenario.enterTempDirectory()
  const copied = await context.scenario.forWorkBeneath(context.at(undefined))
  await copyContents(original, copied, await detachingLinks(original, copied))
}

/** Replaces every occurrence, and leaves all other bytes as they are. */
export async function replaceInFile(file: Target, old: string, replacement: string): Promise<void> {
  if (old === '') throw new InputError('The text to replace is empty.')
  await expectKind(file, 'file')
  const bytes = await file.readBytes()
  const encoding = markedEncoding(bytes) ?? 'utf-8'
  // Latin-1 maps bytes to characters one to one, so what is not UTF-8 comes through unharmed.
  const asBytes = (text: string): string =>
    encoding === 'utf-8' ? Buffer.from(text).toString('latin1') : text
  const parts = (encoding === 'utf-8' ? bytes.toString('latin1') : `\ufeff${decodeText(bytes)}`).split(
    asBytes(old),
  )
  if (parts.length === 1)
    throw new Mismatch(`${file.label} does not contain ${quote(old)}, so nothing was replaced.`)
  const result = parts.join(asBytes(replacement))
  await file.writeBytes(encoding === 'utf-8' ? Buffer.from(result, 'latin1') : encodeText(result, encoding))
}

/** A file or link that is there is replaced. */
export async function makeSymlink(link: Target, target: string): Promise<void> {
  if (target === '' || target.includes('\0')) throw new InputError(`${quote(target)} is not a link target.`)
  await makeRoom(link)
  await link.symlinkTo(target)
}

export async function makeHardLink(link: Target, existing: Target): Promise<void> {
  await expectKind(existing, 'file')
  const real = await existing.realpath()
  if ((await storageOf(link)).path.equals((await storageOfTarget(real)).path)) {
    throw new InputError(`${link.label} cannot be a hard link to itself.`)
  }
  await makeRoom(link)
  await link.hardLinkTo(real)
}

async function makeRoom(link: Target): Promise<void> {
  if ((await link.fs.lstat(link.path))?.kind === 'directory') {
    throw new InputError(`${link.label} is a directory, where a link is wanted.`)
  }
  await link.remove()
}

/** Whether the entry itself is a directory. A dangling link will do, since it can be copied and moved. */
export async function isDirectorySource(source: Target): Promise<boolean> {
  const stats = await source.fs.lstat(source.path)
  if (!stats) throw new Mismatch(`${source.label} ${await explainMissing(source)}`)
  return stats.kind === 'directory'
}
