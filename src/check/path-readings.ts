import { homedir } from 'node:os'
import type { Location } from '../fs/file-system.js'
import { findMatches } from '../fs/find.js'
import { listBeneath, type WalkEntry } from '../fs/walk.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { ignoring, InputError } from '../support/errors.js'
import { notice } from '../support/notice.js'
import { byText, inWords, quote, visibleName } from '../text/show.js'
import { PLACEHOLDER_START, spellForRegexp, Template } from '../text/template.js'
import { judge, type Finding } from './other-readings.js'
import type { PathWording, Target } from './target.js'
import { inEitherForm, unlessInvalid, unmistakable } from './text-readings.js'

const GLOB_SYNTAX = /[*?]|\[.+\]|\{.*(?:,|\.\.).*\}|\\\W|[@+!]\(.*\|.*\)/
const REFERENCE = /\$\{(\w+)\}|\$(\w+)|%(\w+)%/g
const AS_IT_IS = 'the same, which fails while anything matches'
const NOTHING_THERE = ignoring('ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'EPERM', 'EINVAL', 'ENAMETOOLONG')

/** The path's text, with something in it replaced as a shell or another platform would. */
interface Rewriting {
  readonly reading?: string
  readonly text: string
  /** What to write for it, where that is not the text. */
  readonly meant?: string
  readonly isDoubt?: boolean
}

/** The entries that a text stands for. */
interface Matches {
  readonly reading?: string
  readonly paths: readonly AbsolutePath[]
  readonly meant?: string
}

/** For a negative check that found nothing at its path. `counts` tells the entries that it forbids. */
export async function ruleOutOtherPaths(
  target: Target,
  counts: (entry: Location) => Promise<boolean> = async () => true,
): Promise<void> {
  const { fs } = target
  const wording = target.wording ?? { text: target.toString(), cwd: target.path.root, warn: notice }
  const { text, cwd, warn } = wording
  if (/^[\w ./-]*$/.test(text)) return
  const slashed = cwd.flavor === 'win32' ? text.replaceAll('\\', '/') : text
  const findings: Finding[] = []
  for (const rewriting of await rewritingsOf(target, wording)) {
    const matches = await matchesOf(target, { ...wording, text: rewriting.text })
    const reading = inWords([rewriting.reading, matches.reading].filter((part) => part !== undefined))
    const found: string[] = []
    for (const path of reading ? matches.paths : []) {
      // Nobody means that the working directory or the home directory should not exist.
      if (path.contains(cwd) || path.toString() === homeOf(wording) || !(await counts({ fs, path }))) continue
      found.push(visibleName((cwd.name && cwd.contains(path) ? path.relativeTo(cwd) : path).toString()))
    }
    if (found.length === 0) continue
    findings.push({
      reading,
      found: inWords([...new Set(found)].toSorted(byText), 50),
      meant: matches.meant ?? rewriting.meant ?? quote(rewriting.text),
      literal: `"${literally(wording.isTildeRead ? target.path.relativeTo(cwd).parts.join('/') : slashed)}"`,
      isDoubt: rewriting.isDoubt,
    })
  }
  judge(`${target.label} does not exist`, findings, warn)
  for (const [reference, ...names] of text.matchAll(REFERENCE)) {
    const name = names.join('')
    if (
      /^[A-Z][A-Z\d_]{2,}$/.test(name) &&
      (wording.variable?.(name) ?? fromEnvironment(wording, name)) === undefined
    )
      warn(`${reference} is no variable, so ${target.label} was taken as written.`)
  }
}

async function rewritingsOf({ fs, path }: Target, wording: PathWording): Promise<Rewriting[]> {
  const { text, cwd, variable } = wording
  const outside = new Set<string>()
  const [withoutTilde, values] = [text.replace(/^~(?=[\\/])/, '${HOME}'), new Map<string, string>()]
  const filled = withoutTilde.replace(
    REFERENCE,
    (reference, braced?: string, bare?: string, windows?: string) => {
      const name = braced ?? bare ?? windows ?? ''
      const own = variable?.(name)
      // A step's own variable is still there only if it was escaped.
      if (bare && own !== undefined) return reference
      const value = own ?? (name === 'HOME' ? homeOf(wording) : fromEnvironment(wording, name))
      if (!value) return reference
      if (own === undefined) outside.add(name)
      values.set(reference, `$${name}`)
      return value
    },
  )
  const rewritings: Rewriting[] = [{ text: wording.isTildeRead ? path.toString() : text }]
  if (values.size > 0) {
    const isAtHome = withoutTilde !== text
    const named = withoutTilde.replace(REFERENCE, (reference) => values.get(reference) ?? reference)
    const proviso = outside.size > 0 ? `, with ${inWords([...outside])} in the option "variables"` : ''
    rewritings.push({
      reading: isAtHome ? 'with ~ as the home directory' : `with ${inWords([...values.keys()])} expanded`,
      text: filled,
      meant: variable && !/\}\w/.test(text) ? quote(named) + proviso : undefined,
      isDoubt: isAtHome && (wording.isTildeRead || (await fs.lstat(cwd.child('~'))) !== undefined),
    })
  }
  if (cwd.flavor === 'win32' || !text.includes('\\') || text.includes(PLACEHOLDER_START)) return rewritings
  const slashed = rewritings.map((one) => ({
    ...one,
    reading: `${one.reading ? `${one.reading}, ` : ''}with \\ as a separator`,
    text: one.text.replace(/\\+/g, '/'),
    meant: one.meant?.replace(/\\+/g, '/'),
  }))
  return [...rewritings, ...slashed]
}

async function matchesOf({ fs, label }: Target, wording: PathWording): Promise<Matches> {
  const { text, cwd } = wording
  const template = text.includes(PLACEHOLDER_START) ? unlessInvalid(() => Template.parse(text)) : undefined
  if (template) {
    const reading = 'with a placeholder'
    return {
      reading,
      paths: await matchTemplate(fs, cwd, text),
      meant: AS_IT_IS,
    }
  }
  const path = cwd.resolve(text)
  if (await fs.lstat(path).catch(NOTHING_THERE)) return { paths: [path] }

  let base = path.parent
  while (base.name !== '' && (await fs.stat(base).catch(NOTHING_THERE))?.kind !== 'directory')
    base = base.parent
  const names = path.names.slice(base.names.length)
  const rest = names.join('/')
  if (inEitherForm(path.toString()) !== path.toString()) {
    const isSame = (wanted: string) => (name: string) => name.normalize() === wanted.normalize()
    const paths = await descend(
      fs,
      path.root,
      path.names.map((name) => (inEitherForm(name) === name ? name : isSame(name))),
    )
    const meant = `"${text.replace(/(?:\P{M}\p{M}+|[^\0-\x7f])+/gu, (letters) => asPlaceholder(inEitherForm(spellForRegexp(letters))))}"`
    if (paths.length > 0) return { reading: 'in the other Unicode normal form', paths, meant }
  }
  if (!GLOB_SYNTAX.test(rest)) return { paths: [] }

  // As in .gitignore, a bare name with a wildcard stands at any depth.
  const anchor = text === rest && !text.includes('/') && text.includes('*') ? '' : '/'
  const globs = new Set([rest, rest.normalize('NFC'), rest.normalize('NFD')])
  const matches: WalkEntry[] = []
  for (const glob of globs) {
    const entries = await findMatches({ fs, path: base }, anchor + glob).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error
      if (!rest.includes('*')) return []
      throw new InputError(`${label} does not exist, but it looks like a glob. ${error.message}`)
    })
    matches.push(...entries)
  }
  const paths = matches.map((entry) => entry.path)
  // The check for a glob looks beneath the working directory, and counts no directories.
  const isBeneath = cwd.contains(base) && matches.every(({ kind }) => kind !== 'directory')
  const prefix = isBeneath
    ? base.names.slice(cwd.names.length).map((name) => name.replace(/[*?[{\\,]/g, '\\$&'))
    : []
  const meant = isBeneath && wording.globCheck?.(anchor + [...prefix, rest].join('/'))
  return { reading: 'as a glob', paths, meant: meant || AS_IT_IS }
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

/** A spelling that every reading takes for this very path. */
function literally(text: string): string {
  if (/^~\/[\w ./-]*$/.test(text)) return `./${text}`
  return text.replace(/^~|[*?[{$%<\\"(]+|[^\0-\x7f]+/gu, (special) => asPlaceholder(spellForRegexp(special)))
}

function asPlaceholder(source: string): string {
  return `${PLACEHOLDER_START}${unmistakable(source)}/>`
}

function fromEnvironment({ environment }: PathWording, name: string): string | undefined {
  return environment?.(name) ?? (Object.hasOwn(process.env, name) ? process.env[name] : undefined)
}

function homeOf(wording: PathWording): string {
  return fromEnvironment(wording, 'HOME') ?? homedir()
}
