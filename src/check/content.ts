import { hasBytes } from '../fs/chunks.js'
import type { Location } from '../fs/file-system.js'
import type { ContentDifference } from '../report/difference.js'
import { Mismatch } from '../report/mismatch.js'
import { renderContent } from '../report/render-content.js'
import { asBuffer, decodeUtf8, textOrNothing } from '../text/decode.js'
import { indent } from '../text/show.js'
import { Template } from '../text/template.js'
import { sidesOf, type TextRules } from '../text/text-rules.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

/** Compares with bytes exactly, or with a template over the whole file, one final newline being optional. */
export async function compareContent(
  actual: Location,
  expected: Uint8Array | Template,
  { normalize, fallbackEncoding }: TextRules = {},
): Promise<ContentDifference | undefined> {
  const isExact = expected instanceof Uint8Array
  if (isExact && (await hasBytes(actual, expected))) return undefined
  if (isExact && !normalize && !fallbackEncoding) return { actual, expected }
  const text = textOrNothing(await actual.fs.readFile(actual.path), decodeUtf8, fallbackEncoding)
  if (text === undefined) return { actual, expected }
  const template = isExact ? Template.literal(asBuffer(expected).toString()) : expected
  // Both sides must end alike, because `normalize` may work on whole lines.
  const aligned = isExact
    ? template
    : template.withoutFinalNewline().followedBy(text.endsWith('\n') ? '\n' : '')
  const sides = sidesOf(text, template, normalize, (it) => aligned.normalized(it))
  if (sides.some(([have, want]) => (isExact ? want.matches(have) : want.matchesFile(have)))) return undefined
  const [have, want] = sides[0]
  return { actual: Buffer.from(have), expected: isExact ? Buffer.from(want.toString()) : want }
}

export async function expectContent(target: Target, expected: Uint8Array | Template): Promise<void> {
  await expectKind(target, 'file')
  const difference = await compareContent(target, expected, target.textRules)
  if (!difference) return
  const verb = expected instanceof Uint8Array ? 'differs from' : 'does not match'
  throw await contentMismatch(`${target.label} ${verb} the expected content`, difference)
}

export async function contentMismatch(heading: string, difference: ContentDifference): Promise<Mismatch> {
  return new Mismatch(`${heading}:\n\n${indent(await renderContent(difference), 2)}`)
}
