import type { Event, MappingTagOptions, Schema, ScalarTagDefinition, TagDefinition } from 'js-yaml'
import { asSyntaxProblem, MAX_EXPANDED_ENTRIES, readYamlEvents, yaml } from '../yaml-events.js'
import { ExactNumber, type Data } from './data.js'

const STANDARD_TAG = 'tag:yaml.org,2002:'
const NOT_A_STRING = /^[-+.\d]|^(?:true|false|null)$/

let schema: Schema | undefined

/** The documents that are not empty, by YAML 1.2's core schema with merge keys. */
export function parseYaml(text: string): Data[] {
  const { source, events } = readYamlEvents(text)
  schema ??= yaml().CORE_SCHEMA.withTags(exactNumberTags(), yaml().mergeTag, mappingTag(), otherTags())
  const options = { source, schema, maxTotalMergeKeys: MAX_EXPANDED_ENTRIES }
  const documents = asSyntaxProblem(source, () =>
    yaml().constructFromEvents(withKeysAsText(source, events), options),
  ) as Data[]
  const contents = events.filter((_, index) => events[index - 1]?.type === yaml().EVENT_ID.DOCUMENT)
  return documents.filter((document, index) => document !== null || !isBlank(contents[index]!))
}

function isBlank(event: Event): boolean {
  return 'valueStart' in event ? event.valueStart >= event.valueEnd && event.tagStart < 0 : true
}

/**
 * Marks keys such as numbers as quoted, so that `404` and `"404"` are one key, in a merge too. It does the same to
 * the key of `<<: !include x`, which only the file's own program can merge.
 */
function withKeysAsText(source: string, events: Event[]): Event[] {
  const { ALIAS, MAPPING, POP, SCALAR } = yaml().EVENT_ID
  const { PLAIN, SINGLE_QUOTED } = yaml().SCALAR_STYLE
  const hasLocalTag = (event: Event): boolean =>
    'tagStart' in event && /^![^!]/.test(source.slice(event.tagStart, event.tagEnd))
  const open: { isMapping: boolean; children: number }[] = []
  return events.map((event, index) => {
    if (event.type === POP) {
      open.pop()
      return event
    }
    const parent = open.at(-1)
    const isKey = parent?.isMapping && parent.children++ % 2 === 0
    if (event.type !== SCALAR && event.type !== ALIAS)
      open.push({ isMapping: event.type === MAPPING, children: 0 })
    if (!isKey || event.type !== SCALAR || event.style !== PLAIN || !event.fast) return event
    const key = source.slice(event.valueStart, event.valueEnd)
    const isText =
      key === '<<' ? hasLocalTag(events[index + 1]!) : NOT_A_STRING.test(key) && event.anchorStart < 0
    return isText ? { ...event, style: SINGLE_QUOTED } : event
  })
}

function exactNumberTags(): TagDefinition[] {
  const { defineScalarTag, floatCoreTag, intCoreTag, NOT_RESOLVED } = yaml()
  const exact = (tag: ScalarTagDefinition<number>, decimalOf: (written: string) => string | undefined) =>
    defineScalarTag(tag.tagName, {
      implicit: true,
      implicitFirstChars: tag.implicitFirstChars,
      identify: () => false,
      resolve(written) {
        const decimal = decimalOf(written)
        return decimal === undefined ? NOT_RESOLVED : new ExactNumber(written, decimal)
      },
    })
  const integer = exact(intCoreTag, (text) =>
    /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/.test(text) ? BigInt(text).toString() : undefined,
  )
  const float = exact(floatCoreTag, (text) => {
    if (/^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/.test(text)) return text
    return /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/.test(text)
      ? text.toLowerCase().replace('+', '')
      : undefined
  })
  return [integer, float]
}

type Pairs = Map<string, unknown>

const nameOf = (key: unknown): string => (key instanceof ExactNumber ? key.written : String(key))
const isCollection = (key: unknown): boolean => Array.isArray(key) || key instanceof Map

const PAIRS: MappingTagOptions<Pairs> = {
  identify: () => false,
  create: () => new Map(),
  addPair(pairs, key, value) {
    if (isCollection(key)) return 'a list or mapping is used as a key'
    pairs.set(nameOf(key), value)
    return ''
  },
  has: (pairs, key) => !isCollection(key) && pairs.has(nameOf(key)),
  keys: (pairs) => pairs.keys(),
  get: (pairs, key) => pairs.get(nameOf(key)),
}

function mappingTag(): TagDefinition {
  return yaml().defineMappingTag(`${STANDARD_TAG}map`, PAIRS)
}

/** A tag outside the core schema, as CloudFormation's `!Ref x`, reads as the mapping `{ "!Ref": "x" }`. */
function otherTags(): TagDefinition[] {
  const { defineMappingTag, defineScalarTag, defineSequenceTag, NOT_RESOLVED } = yaml()
  const anyTag = { matchByTagPrefix: true, identify: () => false }
  type Tagged<Value> = readonly [tag: string, value: Value]
  const finalize = ([tag, value]: Tagged<unknown>): Pairs => new Map([[asWritten(tag), value]])
  return [
    defineScalarTag('', {
      ...anyTag,
      resolve(text, _, tag) {
        if (tag === `${STANDARD_TAG}map`) return text === '' ? new Map() : NOT_RESOLVED
        if (tag === `${STANDARD_TAG}seq`) return text === '' ? [] : NOT_RESOLVED
        return finalize([tag, text])
      },
    }),
    defineSequenceTag('', {
      ...anyTag,
      create: (tag): Tagged<unknown[]> => [tag, []],
      addItem: ([, items], item) => void items.push(item),
      finalize,
    }),
    defineMappingTag<Tagged<Pairs>, Pairs>('', {
      ...PAIRS,
      ...anyTag,
      create: (tag) => [tag, new Map()],
      addPair: ([, pairs], key, value) => PAIRS.addPair(pairs, key, value),
      has: ([, pairs], key) => PAIRS.has(pairs, key),
      finalize,
    }),
  ]
}

function asWritten(tag: string): string {
  if (tag.startsWith(STANDARD_TAG)) return `!!${tag.slice(STANDARD_TAG.length)}`
  return tag.startsWith('!') ? tag : `!<${tag}>`
}
