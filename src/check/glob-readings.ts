import type { Location } from '../fs/file-system.js'
import { findByGlobs } from '../fs/find.js'
import { walk, type WalkEntry } from '../fs/walk.js'
import { isAnchored, platformFlavor } from '../path/flavor.js'
import { ignoring } from '../support/errors.js'
import { escapeForGlob, expandInGlob } from '../text/glob-syntax.js'
import { Glob, parseGlobs } from '../text/glob.js'
import { inWords, quote, visibleName } from '../text/show.js'
import { asReferences, judge, unlessInvalid, type Finding } from './other-readings.js'
import { shellValue, wordingOf, type Target } from './target.js'

export interface Search {
  readonly directory: Target
  readonly glob: string
  /** The variable that named the directory, as in `$TEST_DIR`. */
  readonly variable?: string
}

interface Rewrite extends Pick<Finding, 'reading' | 'literal'> {
  readonly rewrite: (glob: string) => string
}

const REWRITES: readonly Rewrite[] = [
  {
    reading: 'with \\ as a separator',
    rewrite: (glob) =>
      glob.replace(/\\(.)/gs, (escape, next: string) =>
        /[\p{L}\p{N}_.*?]/u.test(next) ? `/${next}` : escape,
      ),
    literal: '[*] for a star, and no backslash before a letter',
  },
  {
    reading: 'with \\ as part of the name',
    rewrite: (glob) => glob.replaceAll('\\', '\\\\'),
    literal: 'the escaped character in brackets, as in [*]',
  },
  {
    reading: 'without the braces around one word',
    rewrite: (glob) =>
      glob.replace(/(?<![\\{$])\{([^{},\\]+)\}/g, (all, word: string) => (word.includes('..') ? all : word)),
    literal: '\\{ for a brace',
  },
  {
    reading: 'with the braces as part of the name',
    rewrite: (glob) => glob.replace(/\\.|[{,]/gs, (token) => (token.length > 1 ? token : `\\${token}`)),
    literal: 'a step for each alternative',
  },
  {
    reading: 'with ** crossing directories',
    rewrite: (glob) =>
      glob.replace(/(?<=^|\/)\*\*(?=[^/*])/g, '**/*').replace(/(?<=[^/*\\])\*\*(?=\/|$)/g, '*/**'),
    literal: 'one *',
  },
  {
    reading: 'with ?(…) and *(…) as in bash',
    rewrite: (glob) => glob.replace(/\?\(([^()]+)\)/g, '{,$1}').replace(/\*\(([^()]+)\)/g, '{,$1,$1*$1}'),
    literal: '\\( for a parenthesis',
  },
  {
    reading: 'without the space at its start',
    rewrite: (glob) => glob.trimStart(),
    literal: '[ ] for the space',
  },
  {
    reading: 'as a list of globs',
    rewrite: (glob) => {
      const items = glob.split(/[ ;]+/)
      return items.length > 1 && items.every((item) => /[*.]\w|\*$|\/$/.test(item))
        ? `{${items.join()}}`
        : glob
    },
    literal: '[ ] for a space, and [;] for a semicolon',
  },
  {
    reading: 'as a regular expression',
    rewrite: (glob) => (/^\^|\$$|\\[.dw]|\.\+|^\.\*[^.]/.test(glob) ? globForRegexp(glob) : glob),
    literal: 'the special characters in brackets, as in [$]',
  },
]

const REGEXP_TOKENS: Record<string, string> = { '\\.': '.', '\\/': '/', '\\d': '[0-9]', '\\w': '?', '.': '?' }

/** Only an approximation, which is enough to guess what a simple regexp was meant to find. */
function globForRegexp(source: string): string {
  const body = source
    .replace(/^\^|\$$/g, '')
    .replace(/(\\.|\[[^\]]+\]|.)([*+]?)/gs, (_, token: string, repeat: string) =>
      repeat ? '*' : (REGEXP_TOKENS[token] ?? token),
    )
  return `${source.startsWith('^') ? '' : '*'}${body}${source.endsWith('$') ? '' : '*'}`.replace(/\*+/g, '*')
}

/** For "no files matching", when no file does. `passed` says so, as the start of a sentence. */
export async function ruleOutOtherGlobs(passed: string, search: Search): Promise<void> {
  const { directory, glob, variable = '' } = search
  const findings = [...(await beyondFiles(search)), ...(await withEnvironment(search))]
  for (const { reading, rewrite, literal } of REWRITES) {
    const other = rewrite(glob)
    const globs = other === glob ? undefined : unlessInvalid(() => parseGlobs(other))
    const entries = globs ? await findBroadly(directory, globs) : []
    if (entries.length > 0)
      findings.push({ reading, found: namesOf(entries), meant: quote(variable + other), literal })
  }
  judge(passed, findings, wordingOf(directory).warn)
}

/** The glob as it stands, where it matches a directory or a name in the other normal form. */
async function beyondFiles({ directory, glob, variable }: Search): Promise<Finding[]> {
  const globs = parseGlobs(glob)
  const entries = await findBroadly(directory, globs)
  if (entries.length === 0) return []
  const found = namesOf(entries)
  const named = entries.find(({ relative }) => globs.some((one) => one.matches(relative, true)))
  if (!named) {
    const meant = '* for each accented letter, which matches both forms'
    return [
      {
        reading: 'in the other Unicode normal form',
        found,
        meant,
        literal: 'there should be only these files',
      },
    ]
  }
  const meant = quote(`${variable ? `${variable}/` : ''}${escapeForGlob(named.relative)}/`)
  return [
    {
      reading: 'with directories too',
      found,
      meant,
      literal: 'a narrower glob, or an empty tree with "ignoring"',
    },
  ]
}

/** The glob with `~/` and environment variables expanded, as a shell would. */
async function withEnvironment({ directory, glob }: Search): Promise<Finding[]> {
  const { fs, path } = directory
  const used = new Set<string>()
  const expand = (reference: string): string => {
    const name = reference.slice(1)
    const value = shellValue(name, wordingOf(directory))
    if (value) used.add(name)
    return value || reference
  }
  const meant = asReferences(glob).replace(/(?<!\\)\$\{(\w+)\}/g, '$$$1')
  const [, first = '', rest = ''] = /^(\$\w+)(\/.+)$/s.exec(meant) ?? []
  const base = isAnchored(expand(first), platformFlavor) ? expand(first) : undefined
  const globs = unlessInvalid(() => parseGlobs(expandInGlob(base ? rest : meant, expand)))
  const start = { fs, path: base ? path.resolve(base) : path }
  if (used.size === 0 || !globs || (await fs.stat(start.path))?.kind !== 'directory') return []
  const entries = await findBroadly(start, globs)
  if (entries.length === 0) return []
  const outside = [...used].filter((name) => name !== 'PWD')
  const proviso = outside.length > 0 ? `, with ${inWords(outside)} in the option "variables"` : ''
  return [
    {
      reading: `with ${inWords([...used].map((name) => `$${name}`))} from the environment`,
      found: namesOf(entries),
      meant: quote(meant.replace(/\$PWD\b/, '$$CWD')) + proviso,
      literal: quote(glob.replace(/^~|(?<!\\)\$/g, '[$&]')),
      isDoubt: glob.startsWith('~/') && (await fs.lstat(path.child('~'))) !== undefined,
    },
  ]
}

function namesOf(entries: readonly WalkEntry[]): string {
  return inWords(
    entries.map(({ relative, kind }) => visibleName(relative) + (kind === 'directory' ? '/' : '')),
    50,
  )
}

/** Matches in either normal form, and directories too: those that hold a file, or that a glob names outright. */
async function findBroadly(directory: Location, globs: readonly Glob[]): Promise<WalkEntry[]> {
  const ofAnyKind = globs.map(({ names }) => new Glob(names))
  const found: WalkEntry[] = []
  for (const entry of await findByGlobs(directory, ofAnyKind, { anyNormalForm: true })) {
    const forFiles = globs.filter((glob) => matchesInAnyForm(glob, entry.relative))
    const counts = forFiles.some((glob) => entry.kind !== 'directory' || glob.isPlainName)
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
