import type { Difference } from '../report/difference.js'
import { InputError } from '../support/errors.js'
import { ExactNumber, type Data } from '../text/data/data.js'
import { quote } from '../text/show.js'
import { PLACEHOLDER_START, Template } from '../text/template.js'
import { accessor, isOnePlaceholder, isSameScalar, show, type ExpectedData } from './compare-data.js'

/**
 * Each place in `actual` that holds a value which `unwanted` lists. A list is searched item by item, in any
 * order. With `nullIsAnyValue`, a key without a value stands for that key with any value.
 */
export function findData(actual: Data, unwanted: ExpectedData, { nullIsAnyValue = false }): Difference[] {
  if (isEmpty(unwanted)) throw new InputError('The doc string lists nothing, so its absence proves nothing.')
  refusePlaceholdersInKeys(unwanted)
  const found = new Map<string, Difference>()

  function search(have: Data, sought: ExpectedData, place: string): void {
    if ((sought === null && nullIsAnyValue) || isInstance(have, sought)) {
      found.set(place, { place, sign: '+', summary: `is ${show(have)}` })
    } else if (Array.isArray(sought)) {
      for (const item of sought) {
        if (Array.isArray(have)) have.forEach((mine, index) => search(mine, item, `${place}[${index}]`))
        else search(have, item, place)
      }
    } else if (Array.isArray(have)) {
      have.forEach((mine, index) => search(mine, sought, `${place}[${index}]`))
    } else if (have instanceof Map && sought instanceof Map) {
      for (const [key, item] of sought) {
        for (const name of spellings(key))
          if (have.has(name)) search(have.get(name) as Data, item, place + accessor(name))
      }
    }
  }

  search(actual, unwanted, '$')
  return [...found.values()]
}

/** As `findData`, but at any depth, and with `"80"` the same as `80`. The author may or may not have meant that. */
export function findSimilarData(
  actual: Data,
  unwanted: ExpectedData,
  options: { nullIsAnyValue?: boolean },
): Difference[] {
  const sought = withTextScalars(unwanted, (text) => Template.literal(text))
  const beneath = (have: Data, place: string): Difference[] => {
    if (Array.isArray(have)) return have.flatMap((item, index) => beneath(item, `${place}[${index}]`))
    if (!(have instanceof Map)) return []
    const own = findData(have, sought, options).map((found) => ({
      ...found,
      place: place + found.place.slice(1),
    }))
    return [...own, ...[...have].flatMap(([key, item]) => beneath(item, place + accessor(key)))]
  }
  return beneath(withTextScalars(actual, String), '$')
}

function withTextScalars<Text>(data: Data<Text>, asText: (text: string) => Text): Data<Text> {
  if (Array.isArray(data)) return data.map((item) => withTextScalars(item, asText))
  if (data instanceof Map)
    return new Map([...data].map(([key, item]) => [key, withTextScalars(item, asText)]))
  if (data instanceof ExactNumber) return asText(data.written)
  return typeof data === 'boolean' ? asText(String(data)) : data
}

function isInstance(have: Data, sought: ExpectedData): boolean {
  if (sought instanceof Map) return sought.size === 0 && have instanceof Map
  if (Array.isArray(sought)) return sought.length === 0 && Array.isArray(have) && have.length === 0
  if (!(sought instanceof Template)) return isSameScalar(have, sought)
  if (typeof have === 'string') {
    // A "." stops at a line's end, which must not hide a value of several lines.
    const readings = sought.text === undefined ? [have, have.replaceAll('\n', ' ')] : [have]
    return readings.flatMap(spellings).some((text) => sought.matches(text))
  }
  if (!isOnePlaceholder(sought)) return false
  if (have instanceof Map || Array.isArray(have)) return sought.matches(have instanceof Map ? '{…}' : '[…]')
  return sought.matches(have instanceof ExactNumber ? have.written : String(have))
}

function spellings(text: string): string[] {
  return [...new Set([text, text.normalize('NFC'), text.normalize('NFD')])]
}

function isEmpty(data: ExpectedData): boolean {
  return data === null || (data instanceof Map ? data.size === 0 : Array.isArray(data) && data.length === 0)
}

function refusePlaceholdersInKeys(data: ExpectedData): void {
  if (!(data instanceof Map || Array.isArray(data))) return
  for (const [key, item] of data.entries()) {
    if (typeof key === 'string' && key.includes(PLACEHOLDER_START))
      throw new InputError(`A key cannot hold a placeholder, so ${quote(key)} would never be found.`)
    refusePlaceholdersInKeys(item)
  }
}
