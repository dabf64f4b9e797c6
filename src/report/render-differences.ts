import { messageOf } from '../support/errors.js'
import { byText, count, indent, looksTheSame, visibleBeside, visibleName } from '../text/show.js'
import type { Difference } from './difference.js'
import { Mismatch, type Attachment } from './mismatch.js'
import { renderContent } from './render-content.js'

const MAX_SHOWN = 50
const MAX_COLUMN = 48

export function byPath(a: Difference, b: Difference): number {
  return byText(a.place, b.place)
}

export interface Footer {
  readonly text: string
  readonly attachment?: Attachment
}

/** The failure for differences that are in order: `heading in 3 places:`, then a line for each. */
export async function failureOf(
  heading: string,
  differences: readonly Difference[],
  footer?: Footer,
): Promise<Error> {
  const first = differences.slice(0, MAX_SHOWN)
  const places = first.map(({ place }) => place)
  const shown = first.map((difference) => ({ ...difference, place: showPlace(difference.place, places) }))
  const column = Math.max(...shown.map(({ place }) => (place.length > MAX_COLUMN ? 0 : place.length)))
  const lines: string[] = []
  for (const { sign, place, summary, content } of shown) {
    lines.push(`  ${sign} ${place.padEnd(column)}    ${summary}`)
    if (content) lines.push(indent(await renderContent(content).catch(messageOf), 6))
  }
  if (differences.length > shown.length)
    lines.push(`  … and ${count(differences.length - shown.length, 'more', 'more')}`)
  const message = [`${heading} in ${count(differences.length, 'place')}:`, lines.join('\n'), footer?.text]
    .filter(Boolean)
    .join('\n\n')
  return differences.every(({ unreadable }) => unreadable)
    ? new Error(message)
    : new Mismatch(message, footer?.attachment)
}

function showPlace(place: string, places: readonly string[]): string {
  const shown = visibleName(place)
  const twin = places.find(
    (other) => other !== place && (visibleName(other) === shown || looksTheSame(visibleName(other), shown)),
  )
  return twin !== undefined && looksTheSame(place, twin) ? visibleBeside(place, twin) : shown
}
