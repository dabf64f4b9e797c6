import { findByGlobs } from '../fs/find.js'
import { walk, type WalkEntry } from '../fs/walk.js'
import { ignoring, InputError } from '../support/errors.js'
import { Glob, parseGlobs } from '../text/glob.js'
import { quote } from '../text/show.js'
import type { Target } from './target.js'

/** What a glob that matches no file finds when it is read in another way. */
export interface OtherFinding {
  readonly entries: readonly WalkEntry[]
  /** Completes "it matches these …". */
  readonly reading: string
  readonly advice: string
}

interface Rewrite {
  readonly reading: string
  readonly rewrite: (glob: string) => string
  /** How to insist on the glob as we read it. */
  readonly otherwise: string
}

const REWRITES: readonly Rewrite[] = [
  {
    reading: 'if a backslash separates names',
    rewrite: (glob) =>
      glob.replace(/\\(.)/gs, (escape, next: string) =>
        /[\p{L}\p{N}_.*?]/u.test(next) ? `/${next}` : escape,
      ),
    otherwise: 'write [*] for a star, and no backslash before a letter',
  },
  {
    reading: 'if a backslash is part of the name',
    rewrite: (glob) => glob.replaceAll('\\', '\\\\'),
    otherwise: 'put the escaped character in brackets, as in [*]',
  },
  {
    reading: 'if braces around one word are a choice',
    rewrite: (glob) =>
      glob.replace(/(?<![\\{$])\{([^{},\\]+)\}/g, (all, word: string) => (word.includes('..') ? all : word)),
    otherwise: 'write \\{ for a brace',
  },
  {
    reading: 'if the braces are part of the name',
    rewrite: (glob) => glob.replace(/\\.|[{,]/gs, (token) => (token.length > 1 ? token : `\\${token}`)),
    otherwise: 'write a step for each alternative',
  },
  {
    reading: 'if ** inside a name crosses directories',
    rewrite: (glob) =>
      glob.replace(/(?<=^|\/)\*\*(?=[^/*])/g, '**/*').replace(/(?<=[^/*\\])\*\*(?=\/|$)/g, '*/**'),
    otherwise: 'write one *',
  },
  {
    reading: 'if ?(…) and *(…) are optional parts, as in bash',
    rewrite: (glob) => glob.replace(/\?\(([^()]+)\)/g, '{,$1}').replace(/\*\(([^()]+)\)/g, '{,$1,$1*$1}'),
    otherwise: 'write \\( for a parenthesis',
  },
  {
    reading: 'without the space at its start',
    rewrite: (glob) => glob.trimStart(),
    otherwise: 'write [ ] for the space',
  },
]

/** Looks for the things that "no files matching" was likely written to forbid, though they are no matching files. */
export async function findByOtherReadings(
  directory: Target,
  glob: string,
): Promise<OtherFinding | undefined> {
  const entries = await findBroadly(directory, parseGlobs(glob))
  if (entries.length > 0) return explain(entries, parseGlobs(glob))
  for (const { reading, rewrite, otherwise } of REWRITES) {
    const rewritten = rewrite(glob)
    const globs = rewritten === glob ? [] : parseIfValid(rewritten)
    const others = globs.length === 0 ? [] : await findBroadly(directory, globs)
    if (others.length > 0)
      return {
        entries: others,
        reading,
        advice: `If you meant that, write ${quote(rewritten)}. If not, ${otherwise}.`,
      }
  }
  return undefined
}

function explain(entries: readonly WalkEntry[], globs: readonly Glob[]): OtherFinding {
  const directories = entries.filter(({ relative }) => globs.some((glob) => glob.matches(relative, true)))
  if (directories.length === 0) {
    const advice =
      'The names look the same, but their accents are encoded differently. Write * for the accented letter to match both forms.'
    return { entries, reading: 'in the other Unicode normal form', advice }
  }
  const advice =
    `For the files in a directory, end the glob with "/", as in ${quote(`${directories[0]!.relative}/`)}. ` +
    'To allow the directory, narrow the glob, or use "only these files ignoring".'
  return { entries: directories, reading: 'if directories count', advice }
}

/** Matches in either normal form, and directories too: those that hold a file, or that a glob names outright. */
async function findBroadly(directory: Target, globs: readonly Glob[]): Promise<WalkEntry[]> {
  const ofAnyKind = globs.map(({ names }) => new Glob(names))
  const found: WalkEntry[] = []
  for (const entry of await findByGlobs(directory, ofAnyKind, { anyNormalForm: true })) {
    const asNonDirectory = globs.filter((glob) => matchesInAnyForm(glob, entry.relative))
    const counts = asNonDirectory.some((glob) => entry.kind !== 'directory' || glob.isPlainName)
    if (counts || (await holdsFile(entry))) found.push(entry)
  }
  return found
}

function matchesInAnyForm(glob: Glob, relative: string): boolean {
  return glob.matches(relative, false) || glob.composed().matches(relative.normalize(), false)
}

/** A link to a directory counts as the directory, since `node_modules` is often one. */
async function holdsFile(entry: WalkEntry): Promise<boolean> {
  if ((await entry.fs.stat(entry.path).catch(ignoring('ELOOP')))?.kind !== 'directory') return false
  for await (const { kind } of walk(entry)) if (kind !== 'directory') return true
  return false
}

function parseIfValid(glob: string): Glob[] {
  try {
    return parseGlobs(glob)
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}
