import { changed, type Difference } from '../report/difference.js'
import { ExactNumber, type Data } from '../text/data/data.js'
import { count, quote, sharedLength, shorten, visibleBeside } from '../text/show.js'
import { Template } from '../text/template.js'

export type ExpectedData = Data<Template>

const MAX_SHOWN_LENGTH = 80

/** Differences by place, in the order of the expectation. With `containing`, objects may have more keys. */
export function compareData(actual: Data, expected: ExpectedData, containing: boolean): Difference[] {
  const found: Difference[] = []
  const missing = (place: string, want: ExpectedData): number =>
    found.push({ place, sign: '-', summary: `missing, expected ${show(want)}` })
  const extra = (place: string, have: Data): number =>
    found.push({ place, sign: '+', summary: `unexpected ${show(have)}` })

  function compare(have: Data, want: ExpectedData, place: string): void {
    if (have instanceof Map && want instanceof Map) {
      for (const [key, item] of want) {
        if (have.has(key)) compare(have.get(key) as Data, item, place + accessor(key))
        else missing(place + accessor(key), item)
      }
      for (const [key, item] of containing ? [] : have) if (!want.has(key)) extra(place + accessor(key), item)
    } else if (Array.isArray(have) && Array.isArray(want)) {
      for (let index = 0; index < Math.max(have.length, want.length); index++) {
        const [mine, theirs, at] = [have[index] as Data, want[index] as ExpectedData, `${place}[${index}]`]
        if (index >= have.length) missing(at, theirs)
        else if (index >= want.length) extra(at, mine)
        else compare(mine, theirs, at)
      }
    } else if (!isSameScalar(have, want)) found.push(changed(place, contrast(have, want)))
  }

  compare(actual, expected, '$')
  return found
}

export function isSameScalar(have: Data, want: ExpectedData): boolean {
  if (want instanceof Template) {
    if (have instanceof ExactNumber) return isOnePlaceholder(want) && want.matches(have.written)
    return typeof have === 'string' && want.matches(have)
  }
  return want instanceof ExactNumber
    ? have instanceof ExactNumber && have.value === want.value
    : have === want
}

export function isOnePlaceholder(template: Template): boolean {
  return template.text === undefined && /^<regexp:(?:(?!\/>).)*\/>$/s.test(template.toString())
}

export function accessor(key: string): string {
  return /^[A-Za-z_][\w-]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
}

function contrast(have: Data, want: ExpectedData): string {
  return typeof have === 'string' && want instanceof Template
    ? contrastTexts(have, want.toString())
    : `is ${show(have)}, expected ${show(want)}`
}

/** Long texts are shown from shortly before the point where they part. */
export function contrastTexts(actual: string, expected: string): string {
  const isLong = Math.max(actual.length, expected.length) > MAX_SHOWN_LENGTH
  const from = isLong ? Math.max(0, sharedLength(actual, expected) - 20) : 0
  const part = (text: string): string => (from > 0 ? '…' : '') + shorten(text.slice(from), MAX_SHOWN_LENGTH)
  const [have, want] = [part(actual), part(expected)]
  const contrasted = `is "${visibleBeside(have, want)}", expected "${visibleBeside(want, have)}"`
  if (actual === expected) return `${contrasted} as a placeholder, not as text`
  return actual.normalize() === expected.normalize()
    ? `${contrasted}, which differs only in Unicode normal form`
    : contrasted
}

export function show(value: Data | ExpectedData): string {
  if (value instanceof Map) return `an object with ${count(value.size, 'key')}`
  if (Array.isArray(value)) return `a list of ${count(value.length, 'item')}`
  if (value instanceof ExactNumber) return shorten(value.written, MAX_SHOWN_LENGTH)
  return typeof value === 'string' || value instanceof Template
    ? quote(shorten(value.toString(), MAX_SHOWN_LENGTH))
    : String(value)
}
