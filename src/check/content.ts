import { hasBytes } from '../fs/chunks.js'
import type { Location } from '../fs/file-system.js'
import type { ContentDifference } from '../report/difference.js'
import { Mismatch } from '../report/mismatch.js'
import { renderContent } from '../report/render-content.js'
import { decodeUtf8, textOrNothing } from '../text/decode.js'
import { indent } from '../text/show.js'
import type { Template } from '../text/template.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

/** Compares with bytes exactly, or with a template over the whole file, one final newline being optional. */
export async function compareContent(
  actual: Location,
  expected: Uint8Array | Template,
): Promise<ContentDifference | undefined> {
  if (expected instanceof Uint8Array)
    return (await hasBytes(actual, expected)) ? undefined : { actual, expected }
  const text = textOrNothing(await actual.fs.readFile(actual.path), decodeUtf8)
  return text !== undefined && expected.matchesFile(text) ? undefined : { actual, expected }
}

export async function expectContent(target: Target, expected: Uint8Array | Template): Promise<void> {
  await expectKind(target, 'file')
  const difference = await compareContent(target, expected)
  if (!difference) return
  const verb = expected instanceof Uint8Array ? 'differs from' : 'does not match'
  throw await contentMismatch(`${target.label} ${verb} the expected content`, difference)
}

export async function contentMismatch(heading: string, difference: ContentDifference): Promise<Mismatch> {
  return new Mismatch(`${heading}:\n\n${indent(await renderContent(difference), 2)}`)
}
