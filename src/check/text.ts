import { excerpt } from '../report/line-diff.js'
import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { decodeText, markedEncoding, NotTextError } from '../text/decode.js'
import { indent } from '../text/show.js'
import { lineAtOffset, type Template } from '../text/template.js'
import { sidesOf, type Normalize } from '../text/text-rules.js'
import { asSearched } from '../text/unseen.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

/** A file as checks of text and data read it: decoded by its byte order mark, with CRLF as LF. */
export async function textOf(target: Target): Promise<string> {
  return asSearched(await rawTextOf(target), {})
}

/** With its byte order mark and its own line ends. */
export async function rawTextOf(target: Target): Promise<string> {
  await expectKind(target, 'file')
  try {
    const bytes = await target.readBytes()
    return (markedEncoding(bytes) ? '\ufeff' : '') + decodeText(bytes, target.textRules.fallbackEncoding)
  } catch (error) {
    throw error instanceof NotTextError ? new Error(`${target.label} ${error.message}`) : error
  }
}

/** Text under check, from a file or elsewhere, with the words that name it. */
export interface LabelledText {
  readonly label: string
  readonly text: string
}

/** A part that `normalize` leaves blank would be found anywhere, so it is sought as written. */
export function normalizedPart(part: Template, normalize: Normalize): Template {
  const normal = part.normalized(normalize)
  return normal.toString().trim() === '' ? part : normal
}

export function expectPart(
  subject: LabelledText,
  wanted: Template,
  isWanted = true,
  normalize?: Normalize,
): void {
  const { label } = subject
  const sides = sidesOf(subject.text, wanted, normalize, (it) => normalizedPart(wanted, it))
  const [text, part] =
    (normalize && sides.find(([actual, sought]) => sought.indexIn(actual) >= 0)) ?? sides[0]
  const written = part.toString()
  if (written === '')
    throw new InputError('Every text contains the empty text, so looking for it proves nothing.')
  const offset = part.indexIn(text)
  if (offset >= 0 === isWanted) return
  const sought = indent(excerpt(written), 2)
  if (!isWanted) {
    const line = lineAtOffset(text, offset)
    throw new Mismatch(
      `${label} should not contain:\n\n${sought}\n\nIt does, on line ${line}:\n\n${indent(excerpt(text, offset, 7), 2)}`,
    )
  }
  const near = nearestOffset(text, part)
  const heading = near > 0 ? `The closest is on line ${lineAtOffset(text, near)}` : 'It holds'
  const note =
    part.text !== undefined && text.normalize().includes(written.normalize())
      ? '\n\nThe text is there in another Unicode normal form.'
      : ''
  throw new Mismatch(
    `${label} does not contain:\n\n${sought}\n\n${heading}:\n\n${indent(excerpt(text, near), 2)}${note}`,
  )
}

/** Where the longest beginning of the sought text stands. */
function nearestOffset(text: string, part: Template): number {
  const written = part.toString().trimStart()
  for (let length = Math.min(written.length, 256); length >= 4; length = Math.floor(length * 0.7)) {
    const offset = text.indexOf(written.slice(0, length))
    if (offset >= 0) return offset
  }
  return 0
}
