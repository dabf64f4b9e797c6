import type { Difference } from '../report/difference.js'
import { judge, unlessInvalid, withoutBraces, type Finding } from './other-readings.js'
import { inText, type Wording } from './text-readings.js'

const CONTROL_CODES: Record<string, string> = { b: '08', f: '0c', n: '0a', r: '0d', t: '09' }

/** For `not containing` JSON or YAML that found nothing. `search` looks for the data in another doc string. */
export function ruleOutOtherData(
  label: string,
  { written, expand, warn }: Wording,
  search: (source: string) => Difference[],
): void {
  const readings = [
    {
      reading: 'with each backslash as itself',
      meant: inEscapes(written, (letter) => `\\\\${letter}`),
      literal: inEscapes(written, (letter) => `\\u00${CONTROL_CODES[letter]}`),
    },
    { ...withoutBraces(written, expand), literal: written.replaceAll('${', '<regexp:[$]/>{') },
  ]
  const findings = readings.flatMap((reading): Finding[] => {
    const found = reading.meant === written ? [] : (unlessInvalid(() => search(reading.meant)) ?? [])
    if (found.length === 0) return []
    return [{ ...reading, found: found.map(({ place, summary }) => `${place} ${summary}`).join('\n') }]
  })
  judge(`${label} does not have the data`, findings, warn)
}

/** Rewrites the escapes that a Windows path such as `C:\new` turns into inside double quotes. */
function inEscapes(source: string, change: (letter: string) => string): string {
  return source.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) =>
    inText(quoted, (text) =>
      text.replace(/\\\\|\\([bfnrt])/g, (pair, letter?: string) => (letter ? change(letter) : pair)),
    ),
  )
}
