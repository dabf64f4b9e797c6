import type { Location } from '../fs/file-system.js'
import { findMatches } from '../fs/find.js'
import { listBeneath, type WalkEntry } from '../fs/walk.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { ignoring, InputError } from '../support/errors.js'
import { inEitherForm, unmistakable } from '../text/regexp-source.js'
import { PLACEHOLDER_START, spellForRegexp, Template } from '../text/template.js'
import { unlessInvalid } from './other-readings.js'
import type { PathWording, Target } from './target.js'

const GLOB_SYNTAX = /[*?]|\[.+\]|\{.*(?:,|\.\.).*\}|\\\W|[@+!]\(.*\|.*\)/
const ACCENTED = /(?:\P{M}\p{M}+|[^ -~])+/gu
const AS_IT_IS = 'the step as it is, and remove what it found'
const NOTHING_THERE = ignoring('ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'EPERM', 'EINVAL', 'ENAMETOOLONG')

interface Matches {
  /** Absent where the text was taken as a plain path. */
  readonly reading?: string
  readonly paths: readonly AbsolutePath[]
  /** What to write for that reading. */
  readonly meant?: string
  readonly isDoubt?: boolean
}

/** The entries that a text stands for: with placeholders, as it is, in the other normal form, or as a glob. */
export async function matchesOf(target: Target, wording: PathWording): Promise<Matches> {
  const [{ fs }, { text, cwd }] = [target, wording]
  if (text.includes(PLACEHOLDER_START) && unlessInvalid(() => Template.parse(text)))
    return { reading: 'with a placeholder', paths: await matchTemplate(fs, cwd, text), meant: AS_IT_IS }

  const path = cwd.resolve(text)
  if (await fs.lstat(path).catch(NOTHING_THERE)) return { paths: [path] }

  const names = path.names.map((name) =>
    inEitherForm(name) === name ? name : (other: string) => other.normalize() === name.normalize(),
  )
  const paths = names.every((name) => typeof name === 'string') ? [] : await descend(fs, path.root, names)
  if (paths.length === 0) return matchGlob(target, wording)
  const either = text.replace(ACCENTED, (letters) => asPlaceholder(inEitherForm(spellForRegexp(letters))))
  return { reading: 'in the other Unicode normal form', paths, meant: `"${either}"` }
}

export function asPlaceholder(source: string): string {
  return `${PLACEHOLDER_START}${unmistakable(source)}/>`
}

/** The glob starts where the path stops existing, so brackets in the name of a directory above stay text. */
async function matchGlob({ fs, label }: Target, { text, cwd, globCheck }: PathWording): Promise<Matches> {
  const path = cwd.resolve(text)
  let base = path.parent
  while (base.name !== '' && (await fs.stat(base).catch(NOTHING_THERE))?.kind !== 'directory')
    base = base.parent
  const rest = path.names.slice(base.names.length).join('/')
  if (!GLOB_SYNTAX.test(rest)) return { paths: [] }

  // As in .gitignore, a bare name with a wildcard stands at any depth.
  const anchor = text.includes('*') && text === path.name ? '' : '/'
  const refuse = (error: unknown): WalkEntry[] => {
    if (!(error instanceof InputError)) throw error
    if (!/[*|]/.test(rest)) return []
    throw new InputError(`${label} does not exist, but it looks like a glob. ${error.message}`)
  }
  const globs = [...new Set([rest, rest.normalize('NFC'), rest.normalize('NFD')])]
  const searches = globs.map((glob) => findMatches({ fs, path: base }, anchor + glob).catch(refuse))
  const matches = (await Promise.all(searches)).flat()

  // The check for a glob looks beneath the working directory, and counts no directories.
  const hasCheck = globCheck && cwd.contains(base) && matches.every(({ kind }) => kind !== 'directory')
  const above = base.names.slice(cwd.names.length).map((name) => name.replace(/[*?[{\\,]/g, '\\$&'))
  const meant = hasCheck ? globCheck(anchor + [...above, rest].join('/')) : AS_IT_IS
  return {
    reading: 'as a glob',
    paths: matches.map((entry) => entry.path),
    meant,
    isDoubt: isRouteName(rest),
  }
}

/** `pages/[id].tsx` is a name in many web frameworks. People write a set, such as `[abc]`, in alphabetical order. */
function isRouteName(glob: string): boolean {
  const rest = glob.replace(/(?<=^|\/)\[+(?:\.{3})?([a-z][a-z_]+)\]+(?=$|[./])/gi, (all, word: string) =>
    word === word.split('').toSorted().join('') ? all : '',
  )
  return !GLOB_SYNTAX.test(rest)
}

async function matchTemplate(fs: Location['fs'], cwd: AbsolutePath, text: string): Promise<AbsolutePath[]> {
  const head = /^.*[\\/]/s.exec(text.slice(0, text.indexOf(PLACEHOLDER_START)))?.[0] ?? ''
  const base = head ? cwd.resolve(head) : cwd
  if ((await fs.stat(base).catch(NOTHING_THERE))?.kind !== 'directory') return []
  const template = Template.parse(text.slice(head.length))
  const names = template.split('/').filter((name) => name.text !== '')
  const paths = await descend(
    fs,
    base,
    names.map((name) => name.text ?? ((one: string) => name.matches(one))),
  )
  const maySpanNames = /\.[*+]|\/(?!>)/.test(text.match(/<regexp:.*?\/>/gs)!.join(''))
  if (paths.length > 0 || !maySpanNames) return paths
  const entries = await listBeneath({ fs, path: base })
  return entries.filter(({ relative }) => template.matches(relative)).map(({ path }) => path)
}

/** Follows the names from a directory. A test stands for every name that passes it. */
async function descend(
  fs: Location['fs'],
  path: AbsolutePath,
  [first, ...rest]: readonly (string | ((name: string) => boolean))[],
): Promise<AbsolutePath[]> {
  if (first === undefined) return (await fs.lstat(path).catch(NOTHING_THERE)) ? [path] : []
  if (typeof first === 'string') return descend(fs, path.resolve(first), rest)
  const entries = (await fs.list(path).catch(NOTHING_THERE)) ?? []
  const matches = entries.filter(({ name }) => first(name))
  return (await Promise.all(matches.map(({ name }) => descend(fs, path.child(name), rest)))).flat()
}
