import type { Location } from '../fs/file-system.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { byText, inWords, quote, visibleName } from '../text/show.js'
import { PLACEHOLDER_START, spellForRegexp } from '../text/template.js'
import { asReferences, judge, unlessInvalid, type Finding } from './other-readings.js'
import { asPlaceholder, matchesOf } from './path-matches.js'
import { shellValue, wordingOf, type PathWording, type Target } from './target.js'

const REFERENCE = /\$\{(\w+)\}|\$(\w+)|%(\w+)%/g

/** The path's text, with something in it replaced as a shell or another platform would. */
interface Rewriting {
  readonly reading?: string
  readonly text: string
  /** What to write for it, where that is not the text. */
  readonly meant?: string
  readonly isDoubt?: boolean
}

/** For a negative check that found nothing at its path. `counts` tells the entries that it forbids. */
export async function ruleOutOtherPaths(
  target: Target,
  counts: (entry: Location) => Promise<boolean> = async () => true,
): Promise<void> {
  const { fs } = target
  const wording = wordingOf(target)
  const { text, cwd, warn } = wording
  if (/^[\w ./-]*$/.test(text) && text === text.trim()) return
  const slashed = cwd.flavor === 'win32' ? text.replaceAll('\\', '/') : text
  const findings: Finding[] = []
  for (const rewriting of await rewritingsOf(target, wording)) {
    const matches = await matchesOf(target, { ...wording, text: rewriting.text })
    const reading = inWords([rewriting.reading, matches.reading].filter((part) => part !== undefined))
    const found: string[] = []
    for (const path of reading ? matches.paths : []) {
      // Nobody means that the working directory or the home directory should not exist.
      if (
        path.contains(cwd) ||
        path.toString() === shellValue('HOME', wording) ||
        !(await counts({ fs, path }))
      )
        continue
      found.push(visibleName((cwd.name && cwd.contains(path) ? path.relativeTo(cwd) : path).toString()))
    }
    if (found.length === 0) continue
    const isDoubt = rewriting.isDoubt || matches.isDoubt
    findings.push({
      reading,
      found: inWords([...new Set(found)].toSorted(byText), 50),
      meant: matches.meant ?? rewriting.meant ?? quote(rewriting.text),
      literal: `"${literally(wording.isTildeRead ? target.path.relativeTo(cwd).parts.join('/') : slashed)}"`,
      isDoubt,
    })
    if (!isDoubt) break
  }
  judge(`${target.label} does not exist`, findings, warn)
  for (const [reference, ...names] of text.matchAll(REFERENCE)) {
    const name = names.join('')
    if (
      /^[A-Z][A-Z\d_]{2,}$/.test(name) &&
      (wording.variable?.(name) ?? shellValue(name, wording)) === undefined
    )
      warn(`${reference} is no variable, so ${target.label} was taken as written.`)
  }
}

async function rewritingsOf({ fs, path }: Target, wording: PathWording): Promise<Rewriting[]> {
  const { text, cwd, variable } = wording
  const outside = new Set<string>()
  const isAtHome = /^~[\\/]/.test(text)
  const withoutTilde = asReferences(text)
  const values = new Map<string, string>()
  const filled = withoutTilde.replace(
    REFERENCE,
    (reference, braced?: string, bare?: string, windows?: string) => {
      const name = braced ?? bare ?? windows ?? ''
      const own = variable?.(name)
      // A step's own variable is still there only if it was escaped.
      if (bare && own !== undefined) return reference
      const value = own ?? shellValue(name, wording)
      if (!value) return reference
      const isCwd = own === undefined && name === 'PWD'
      if (own === undefined && !isCwd) outside.add(name)
      values.set(reference, isCwd ? '$CWD' : `$${name}`)
      return value
    },
  )
  const rewritings: Rewriting[] = [{ text: wording.isTildeRead ? path.toString() : text }]
  if (values.size > 0) {
    const named = withoutTilde.replace(REFERENCE, (reference) => values.get(reference) ?? reference)
    const proviso = outside.size > 0 ? `, with ${inWords([...outside])} in the option "variables"` : ''
    rewritings.push({
      reading: isAtHome ? 'with ~ as the home directory' : `with ${inWords([...values.keys()])} expanded`,
      text: filled,
      meant: variable && !/\}\w/.test(text) ? quote(named) + proviso : undefined,
      isDoubt: isAtHome && (wording.isTildeRead || (await fs.lstat(cwd.child('~'))) !== undefined),
    })
  }
  if (text.trim() && text !== text.trim())
    rewritings.push({ reading: 'without the space around it', text: text.trim() })
  const atUrl = text.startsWith('file:') && unlessInvalid(() => AbsolutePath.parse(text, cwd.flavor))
  if (atUrl) rewritings.push({ reading: 'as a URL', text: atUrl.toString() })
  if (cwd.flavor === 'win32' || !text.includes('\\') || text.includes(PLACEHOLDER_START)) return rewritings
  const slashed = rewritings.map((one) => ({
    ...one,
    reading: `${one.reading ? `${one.reading}, ` : ''}with \\ as a separator`,
    text: one.text.replace(/\\+/g, '/'),
    meant: one.meant?.replace(/\\+/g, '/'),
  }))
  return [...rewritings, ...slashed]
}

/** Escapes the path, so that no other reading can take it for a glob or a variable. */
function literally(text: string): string {
  if (/^(?:~|file:)\/[\w ./-]*$/.test(text)) return `./${text}`
  return text.replace(/^[~ ]| $|[*?[{$%<\\"(]+|[^\0-\x7f]+/gu, (special) =>
    asPlaceholder(spellForRegexp(special)),
  )
}
