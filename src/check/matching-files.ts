import { findMatches } from '../fs/find.js'
import { InputError } from '../support/errors.js'
import { itemsOf } from '../text/glob.js'
import { count, quote, visibleName } from '../text/show.js'
import { Mismatch } from './mismatch.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

const MAX_LISTED = 50

/** Directories do not count. A glob that ends in `/` stands for the files in the directories that it matches. */
export async function expectMatchCount(directory: Target, glob: string, expected: number): Promise<void> {
  await expectKind(directory, 'directory')
  await assertOneRelativeGlob(directory, glob)
  const pattern = glob.endsWith('/') ? `${glob.slice(0, -1).includes('/') ? '' : '**/'}${glob}**` : glob
  const files = (await findMatches(directory, pattern)).filter(({ kind }) => kind !== 'directory')
  if (files.length === expected) return
  const lines = files.slice(0, MAX_LISTED).map(({ relative }) => `\n  ${visibleName(relative)}`)
  if (files.length > MAX_LISTED) lines.push(`\n  … and ${files.length - MAX_LISTED} more`)
  const heading = `${directory.label} has ${count(files.length, 'file')} matching ${quote(glob)}, expected ${expected || 'none'}`
  throw new Mismatch(files.length === 0 ? `${heading}.` : `${heading}:\n${lines.join('')}`)
}

/** Either slip would match nothing, and so satisfy "no files". */
async function assertOneRelativeGlob({ fs, path }: Target, glob: string): Promise<void> {
  const items = itemsOf(glob)
  if (items.length > 1) {
    throw new InputError(
      `This step takes one glob, not a list. Write ${quote(`{${items.join(',')}}`)}, or \\, for a comma in a name.`,
    )
  }
  const top = path.names.slice(0, 2)
  if (top.length < 2 || !glob.startsWith(`/${top.join('/')}/`) || (await fs.lstat(path.join(...top)))) return
  throw new InputError(
    `A leading "/" ties ${quote(glob)} to ${quote(path.toString())}, not to the root. ` +
      'Start the glob with $TEST_DIR or another variable, or change the working directory.',
  )
}
