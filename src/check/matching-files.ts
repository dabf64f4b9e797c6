import { findByGlobs } from '../fs/find.js'
import { listBeneath, type WalkEntry } from '../fs/walk.js'
import { Mismatch } from '../report/mismatch.js'
import { codeOf, ignoring, InputError } from '../support/errors.js'
import { Glob, parseGlobs } from '../text/glob.js'
import { byText, count, quote, visibleName } from '../text/show.js'
import { ruleOutOtherGlobs, type Search } from './glob-readings.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

const MAX_LISTED = 50

/**
 * Counts the files that any of the searches finds. Directories do not count, and a glob that ends in `/` stands
 * for the files in the directories that it matches.
 */
export async function expectMatchCount(
  searches: readonly Search[],
  written: string,
  expected: number,
): Promise<void> {
  const files = new Map<string, WalkEntry>()
  for (const search of searches)
    for (const file of await filesOf(search)) files.set(file.path.toString(), file)
  const first = searches[0]!
  const heading = `${first.directory.label} has ${count(files.size, 'file')} matching ${quote(written)}`
  if (files.size !== expected) {
    const detail =
      files.size === 0 ? `. ${await describeSurroundings(first)}` : `:${listOf([...files.values()])}`
    throw new Mismatch(`${heading}, expected ${expected || 'none'}${detail}`)
  }
  if (expected === 0) for (const search of searches) await ruleOutOtherGlobs(heading, search)
}

async function filesOf({ directory, glob }: Search): Promise<WalkEntry[]> {
  await expectKind(directory, 'directory')
  const globs = parseGlobs(glob).map((one) => (one.directoriesOnly ? new Glob([...one.names, '**']) : one))
  for (const one of globs) await assertRelative(directory, one, glob)
  return (await findByGlobs(directory, globs)).filter(({ kind }) => kind !== 'directory')
}

/** An absolute path would match nothing, and so satisfy "no files". */
async function assertRelative({ fs, path }: Target, { names }: Glob, written: string): Promise<void> {
  const top = path.names.slice(0, 2)
  const startsAtRoot =
    top.length === 2 && top.every((name, at) => name === names[at]) && written.includes(`/${top[0]}/`)
  if (!startsAtRoot || (await fs.lstat(path.join(...top)))) return
  throw new InputError(
    `A leading "/" ties ${quote(written)} to ${quote(path.toString())}, not to the root. ` +
      'Start the glob with $TEST_DIR or another variable, or change the working directory.',
  )
}

/** Lists the deepest directory on the glob's way that holds anything. */
async function describeSurroundings({ directory: { fs, path }, glob }: Search): Promise<string> {
  const [first, ...others] = parseGlobs(glob)
  const names = others.length === 0 ? first!.fixedNames : []
  for (let length = names.length; length >= 0; length--) {
    const prefix = names
      .slice(0, length)
      .map((name) => `${name}/`)
      .join('')
    let seen = 0
    // Once the list is full, the rest is skipped, so that a large tree is not walked for a message.
    const skip = (): boolean => seen++ > MAX_LISTED
    const entries = await listBeneath({ fs, path: path.descendant(names.slice(0, length)) }, { skip }).catch(
      (error: unknown) =>
        codeOf(error) === 'EACCES' ? undefined : (ignoring('ENOENT', 'ENOTDIR')(error) ?? []),
    )
    if (!entries) return 'Part of it cannot be read.'
    if (entries.length === 0) continue
    const shown = entries
      .slice(0, MAX_LISTED)
      .map((entry) => ({ ...entry, relative: prefix + entry.relative }))
    const sorted = shown.toSorted((a, b) => byText(a.relative, b.relative))
    return `It holds:${listOf(sorted)}${seen > MAX_LISTED ? '\n  … and more' : ''}`
  }
  return 'It is empty.'
}

function listOf(entries: readonly WalkEntry[]): string {
  const lines = entries
    .slice(0, MAX_LISTED)
    .map(({ relative, kind }) => visibleName(relative) + (kind === 'directory' ? '/' : ''))
  if (entries.length > MAX_LISTED) lines.push(`… and ${entries.length - MAX_LISTED} more`)
  return `\n${lines.map((line) => `\n  ${line}`).join('')}`
}
