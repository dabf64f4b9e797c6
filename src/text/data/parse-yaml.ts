import type { Schema, ScalarTagDefinition, TagDefinition } from 'js-yaml'
import { SyntaxProblem } from '../syntax-problem.js'
import { asSyntaxProblem, readYamlEvents, yaml } from '../yaml-events.js'
import { ExactNumber, type Data } from './data.js'

let schema: Schema | undefined

/** YAML 1.2's core schema with merge keys. Several documents read as a list. */
export function parseYaml(source: string): Data {
  const { events } = readYamlEvents(source)
  schema ??= exactSchema()
  const documents = asSyntaxProblem(() => yaml().constructFromEvents(events, { source, schema })).map(toData)
  return documents.length > 1 ? documents : (documents[0] ?? null)
}

function exactSchema(): Schema {
  const { CORE_SCHEMA, defineScalarTag, floatCoreTag, intCoreTag, mergeTag, NOT_RESOLVED, realMapTag } =
    yaml()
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
  return CORE_SCHEMA.withTags(integer, float, mergeTag, realMapTag, ...localTags())
}

/** A tag of the document's own, as CloudFormation's `!Ref x`, reads as the mapping `{ "!Ref": "x" }`. */
function localTags(): TagDefinition[] {
  const { defineMappingTag, defineScalarTag, defineSequenceTag } = yaml()
  const anyLocal = { matchByTagPrefix: true, identify: () => false }
  type Tagged<Value> = readonly [tag: string, value: Value]
  const finalize = (tagged: Tagged<unknown>) => new Map([tagged])
  return [
    defineScalarTag('!', { ...anyLocal, resolve: (text, _, tag) => finalize([tag, text]) }),
    defineSequenceTag('!', {
      ...anyLocal,
      create: (tag): Tagged<unknown[]> => [tag, []],
      addItem: ([, items], item) => void items.push(item),
      finalize,
    }),
    defineMappingTag('!', {
      ...anyLocal,
      create: (tag): Tagged<Map<unknown, unknown>> => [tag, new Map()],
      addPair([, pairs], key, value) {
        pairs.set(key, value)
        return ''
      },
      has: ([, pairs], key) => pairs.has(key),
      keys: (tagged) => tagged.keys(),
      get: (tagged, key) => tagged.get(key as string),
      finalize,
    }),
  ]
}

function toData(value: unknown): Data {
  if (Array.isArray(value)) return value.map(toData)
  if (!(value instanceof Map)) return value as Data
  const data = new Map<string, Data>()
  for (const [key, item] of value as Map<unknown, unknown>) {
    if (Array.isArray(key) || key instanceof Map)
      throw new SyntaxProblem('a list or mapping is used as a key')
    const name = key instanceof ExactNumber ? key.written : String(key)
    if (data.has(name)) throw new SyntaxProblem(`the key ${name} is given twice`)
    data.set(name, toData(item))
  }
  return data
}
