import { findMatches } from '../fs/find.js'
import { count, quote, visibleName } from '../text/show.js'
import { Mismatch } from './mismatch.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

const MAX_LISTED = 50

/** Directories do not count. A glob that ends in `/` stands for the files in the directories that it matches. */
export async function expectMatchCount(directory: Target, glob: string, expected: number): Promise<void> {
  await expectKind(directory, 'directory')
  const pattern = glob.endsWith('/') ? `${glob.slice(0, -1).includes('/') ? '' : '**/'}${glob}**` : glob
  const files = (await findMatches(directory, pattern)).filter(({ kind }) => kind !== 'directory')
  if (files.length === expected) return
  const lines = files.slice(0, MAX_LISTED).map(({ relative }) => `\n  ${visibleName(relative)}`)
  if (files.length > MAX_LISTED) lines.push(`\n  … and ${files.length - MAX_LISTED} more`)
  const heading = `${directory.label} has ${count(files.length, 'file')} matching ${quote(glob)}, expected ${expected || 'none'}`
  throw new Mismatch(files.length === 0 ? `${heading}.` : `${heading}:\n${lines.join('')}`)
}
