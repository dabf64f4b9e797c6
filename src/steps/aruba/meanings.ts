// What text in a step means under the preset `aruba`. Without the preset, each function leaves it as we read it.
import { unescape } from '../../check/sought-text.js'
import type { Wording } from '../../check/text-readings.js'
import type { StepContext } from '../step-context.js'

const KEEPS_COLOUR = '@keep-ansi-escape-sequences'
const COLOUR = new RegExp(String.raw`\x1b\[[\d;]*m`, 'g')

const ESCAPES: Record<string, string> = {
  n: '\n',
  t: '\t',
  '"': '"',
  e: '\x1b',
  '033': '\x1b',
  '016': '\x0e',
  '017': '\x0f',
}
/** Ruby's that RE2 lacks. The text under check has lost its final newline, so `\Z` is its very end. */
const RUBY_ESCAPES: Record<string, string> = { '\\e': '\\x1b', '\\Z': '\\z' }

/** aruba has no escape for the backslash itself. */
function unescapeAll(text: string): string {
  return text.replace(/\\([nte"]|033|01[67])/g, (_, name: string) => ESCAPES[name]!)
}

export function asCommand({ scenario }: StepContext, line: string): string {
  return scenario.run.followsAruba ? unescapeAll(line) : line
}

export function asTyped({ scenario }: StepContext, text: string): string {
  return scenario.run.followsAruba ? unescapeAll(text) : unescape(text)
}

export function asExpected(context: StepContext, written: string, syntax: 'escaped' | 'plain'): Wording {
  if (!context.scenario.run.followsAruba) return context.wording(written, syntax)
  const text = unescapeAll(written)
  // aruba unescapes the text under check too, which is how `\n` can find the same two characters in JSON.
  return underAruba(context, context.wording(text, 'plain'), text === written ? undefined : unescapeAll)
}

export function asRegexp(context: StepContext, source: string): Wording {
  if (!context.scenario.run.followsAruba) return context.wording(source, 'regexp')
  const translated = source.replace(/\\./gs, (pair) => RUBY_ESCAPES[pair] ?? pair)
  return underAruba(context, context.wording(translated && `(?s)${translated}`, 'regexp'))
}

/** Files lose their colour codes too, unless the scenario keeps them or the search names one. */
function underAruba({ scenario }: StepContext, wording: Wording, prepare = (text: string) => text): Wording {
  const seesColour = scenario.tags.includes(KEEPS_COLOUR) || wording.written.includes('\x1b')
  const own = wording.textRules?.normalize ?? String
  const normalize = (text: string): string =>
    own(seesColour ? prepare(text) : prepare(text).replace(COLOUR, ''))
  return { ...wording, seesColour, textRules: { ...wording.textRules, normalize } }
}
