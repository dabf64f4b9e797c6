import { hasAnchor, inEitherForm, unmistakable } from '../text/regexp-source.js'
import { quote, shorten } from '../text/show.js'
import { expandInRegexp, spellForRegexp, Template, type Expand } from '../text/template.js'
import type { TextRules } from '../text/text-rules.js'
import { judge, unlessInvalid, withoutBraces, type Finding, type Warn } from './other-readings.js'
import { patternOf, unescape, type SoughtPattern } from './sought-text.js'

/** What a step seeks, as its author wrote it. */
export interface Wording {
  /** Its variables are not yet expanded, nor its escapes read. */
  readonly written: string
  /** A `template` has placeholders, and `escaped` text has `\n` and `\t`. */
  readonly syntax: 'template' | 'escaped' | 'plain' | 'regexp'
  readonly isWhole?: boolean
  /** It is a regexp for paths. */
  readonly isPath?: boolean
  /** Terminal sequences in output count, whether or not it names one. */
  readonly seesColour?: boolean
  readonly textRules?: TextRules
  readonly expand: Expand
  readonly warn: Warn
}

/** Each reading is kept as a regexp, so that the failure can offer the same search that it tried. */
interface TextReading {
  readonly reading: string
  readonly source: string
  readonly isDoubt?: boolean
}

const ALL_ESCAPES = /\\(?:xEF\\xBB\\xBF|u\{?FEFF\}?|u001b|x1b|033|[enrt\\])/gi
const ESCAPED: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\r': '\r', '\\\\': '\\' }
const GLOB_TOKENS: Record<string, string> = { '**/': '(?:.*/)?', '*': '[^/]*', '.': '\\.' }

/** For a negative check that found nothing. `search` shows the place where a pattern is found. */
export function ruleOutOtherTexts(
  label: string,
  wording: Wording,
  search: (pattern: SoughtPattern) => string | undefined,
): void {
  const { written, isWhole, warn } = wording
  const taken = sourceOf(wording)
  const whole = (source: string): string => (isWhole ? `\\A${source.replace(/\\n$/, '')}\\z` : source)
  const findings = readingsOf(wording, taken).flatMap(({ source, ...reading }): Finding[] => {
    const pattern = unlessInvalid(() => patternOf(whole(source)))
    const found = pattern && search({ ...pattern, wording })
    if (found === undefined) return []
    const [meant, literal] = [spell(whole(source), wording, '(?m)'), spell(whole(taken), wording, '(?-m)')]
    return [{ ...reading, found, meant, literal }]
  })
  judge(`${label} does not have ${quote(shorten(written, 200))}`, findings, warn)
}

function readingsOf(wording: Wording, taken: string): TextReading[] {
  const { written, syntax, expand } = wording
  const readings: TextReading[] = []
  const add = (reading: string, change: Partial<Wording> | string, isDoubt = false): void => {
    const source =
      typeof change === 'string' ? change : unlessInvalid(() => sourceOf({ ...wording, ...change }))
    if (source !== undefined && source !== taken) readings.push({ reading, source, isDoubt })
  }

  if (syntax === 'template' && hasAnchor(taken))
    readings.push({ reading: 'with ^ and $ at line ends', source: taken })
  // A pattern that starts with a group was clearly written as a regexp, and not as a glob.
  if (wording.isPath && !written.startsWith('(?:')) {
    add(
      'with \\ as a separator',
      taken.replace(/\\./g, (pair) => (pair === '\\\\' ? '/' : pair)),
    )
    if (/^[\w./*-]*\*[\w./*-]*$/.test(written))
      add('as a glob', `(?:^|/)${written.replace(/\*\*\/|\*+|\./g, (token) => GLOB_TOKENS[token] ?? '.*')}$`)
  }
  if (syntax === 'regexp') {
    add('with a placeholder', taken.replace(/<regexp:(.*?)\\?\/>/gs, '(?:$1)'))
    add('as a byte order mark', taken.replace(/\\xEF\\xBB\\xBF/gi, '\\x{feff}'))
    if (/^[a-z]:\\\w/i.test(written)) add('with each backslash as itself', { syntax: 'plain' })
  } else {
    add('with a placeholder', {
      syntax: 'template',
      written: syntax === 'escaped' ? inText(written, unescape) : written,
    })
    if (/^\^[^^]|[^$\n]\$$/.test(written) && written !== '^$')
      add('with ^ and $ at line ends', taken.replace(/^\\\^/, '^').replace(/\\\$$/, '$$'))
    if (syntax === 'escaped') add('with each backslash as itself', { syntax: 'plain' })
    if (syntax === 'template') add('as a byte order mark', taken.replace(/\\xEF\\xBB\\xBF/gi, '\\x{feff}'))
    // In a step without escapes, "\n" may be meant literally, to catch a newline that was printed as two characters.
    const isPlausible =
      syntax !== 'escaped' && !/\\(?:[er]|x1b|xEF|u|033)/i.test(written.replaceAll('\\\\', ''))
    const decoded = inText(written, (text) => text.replace(ALL_ESCAPES, characterOf))
    add(
      'with backslashes as escapes',
      { written: decoded, syntax: syntax === 'escaped' ? 'plain' : syntax },
      isPlausible,
    )
  }
  const unbraced = withoutBraces(written, expand)
  add(unbraced.reading, { written: unbraced.meant }, unbraced.isDoubt)
  for (const { reading, source, isDoubt } of [{ reading: '', source: taken, isDoubt: false }, ...readings]) {
    const either = inEitherForm(source)
    if (either !== source)
      add(`${reading && `${reading} and `}in the other Unicode normal form`, either, isDoubt)
  }
  return readings
}

function sourceOf({ written, syntax, expand }: Wording): string {
  if (syntax === 'regexp') return expandInRegexp(written, expand)
  if (syntax === 'template') return Template.parse(written, expand).source
  return spellForRegexp(expand(syntax === 'escaped' ? unescape(written) : written))
}

/** Changes the text around the placeholders. */
export function inText(written: string, change: (text: string) => string): string {
  return written
    .split(/(<regexp:.*?\/>)/s)
    .map((piece, index) => (index % 2 ? piece : change(piece)))
    .join('')
}

function characterOf(escape: string): string {
  if (/^\\[ENRT]$/.test(escape)) return escape
  return ESCAPED[escape] ?? (/FEFF|BF/i.test(escape) ? '\ufeff' : '\x1b')
}

/** `lineMode` matters to a placeholder alone: a regexp always has `^` and `$` at line ends. */
function spell(source: string, { syntax, isPath }: Wording, lineMode: string): string {
  if (isPath) return `%r<(?:${unmistakable(source)})>`
  return syntax === 'template'
    ? `not containing "<regexp:${hasAnchor(source) ? lineMode : ''}${unmistakable(source)}/>"`
    : `should not match /${unmistakable(source)}/`
}
