import { excerpt } from '../report/line-diff.js'
import type { Template } from '../text/template.js'
import { asSearched, namedInRegexp } from '../text/unseen.js'
import { expectSought, search, unseenIn, type Sought } from './sought-text.js'
import type { Target } from './target.js'
import { ruleOutOtherTexts, type Wording } from './text-readings.js'
import { expectPart, rawTextOf } from './text.js'

export interface SoughtTemplate {
  readonly part: Template
  readonly wording: Wording
}

/** Under the native rules: the text may hold placeholders, and every newline counts. */
export async function expectContaining(
  target: Target,
  { part, wording }: SoughtTemplate,
  isWanted: boolean,
): Promise<void> {
  const raw = await rawTextOf(target)
  const text = asSearched(raw, namedInRegexp(part.source))
  expectPart({ label: target.label, text }, part, isWanted, target.textRules.normalize)
  if (!isWanted) ruleOutIn(target, raw, wording)
}

/** Under aruba's rules. */
export async function expectInFile(target: Target, sought: Sought, isWanted: boolean): Promise<void> {
  const raw = await rawTextOf(target)
  expectSought({ label: target.label, text: asSearched(raw, unseenIn(sought)) }, sought, isWanted)
  if (!isWanted && sought.wording) ruleOutIn(target, raw, sought.wording)
}

function ruleOutIn({ label }: Target, raw: string, wording: Wording): void {
  ruleOutOtherTexts(label, wording, (pattern) => {
    const { text, offset } = search(pattern, asSearched(raw, unseenIn(pattern)))
    return offset < 0 ? undefined : excerpt(text, offset, 7)
  })
}
