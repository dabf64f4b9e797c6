import { Mismatch } from '../report/mismatch.js'
import { failureOf } from '../report/render-differences.js'
import { InputError } from '../support/errors.js'
import type { Data, DataFormat } from '../text/data/data.js'
import { parseJson, parseJsonc, parseJsonLines } from '../text/data/parse-json.js'
import { parseYaml } from '../text/data/parse-yaml.js'
import { count, quote } from '../text/show.js'
import { SyntaxProblem } from '../text/syntax-problem.js'
import { lineAtOffset, PLACEHOLDER_START, Template, type Expand } from '../text/template.js'
import type { Normalize } from '../text/text-rules.js'
import { compareData, type ExpectedData } from './compare-data.js'
import { ruleOutOtherData } from './data-readings.js'
import { findData, findSimilarData } from './find-data.js'
import type { Target } from './target.js'
import type { Wording } from './text-readings.js'
import { textOf } from './text.js'

/** Each gives a list of documents. Only YAML can have more than one, or none. */
export const PARSERS: Record<DataFormat, (text: string) => Data[]> = {
  JSON: (text) => [parseJson(text)],
  JSONC: (text) => [parseJsonc(text)],
  'JSON Lines': (text) => [parseJsonLines(text)],
  YAML: parseYaml,
}

const DIALECTS = [
  ['JSONC', 'It has comments or trailing commas. To allow them, write "with JSONC".'],
  ['JSON Lines', 'It is JSON Lines, with one value on each line. Write "with JSON Lines".'],
] as const

/** Reads a doc string. Variables and placeholders are looked for only inside its strings. */
export function parseExpectedData(source: string, format: DataFormat, expand: Expand): ExpectedData[] {
  if (source.trim() === '') throw new InputError(`The doc string holds no ${format}.`)
  // Parsed strings have lost their places, so a broken placeholder is looked up by its text.
  const lineOf = (placeholder: string): number | undefined => {
    const [head = ''] = placeholder.split(/(?<=\/>)|[\\"'\n]/, 1)
    return source.includes(head) ? lineAtOffset(source, source.indexOf(head)) : undefined
  }
  const withTemplates = (data: Data): ExpectedData => {
    if (Array.isArray(data)) return data.map(withTemplates)
    if (data instanceof Map) {
      const expanded = new Map<string, ExpectedData>()
      for (const [written, item] of data) {
        const key = expand(written)
        if (expanded.has(key))
          throw new InputError(`The key ${quote(key)} is given twice, once variables have their values.`)
        expanded.set(key, withTemplates(item))
      }
      return expanded
    }
    if (typeof data !== 'string') return data
    return Template.parse(data, expand, (offset) => lineOf(data.slice(offset)))
  }
  try {
    return PARSERS[format](source).map(withTemplates)
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error
    const hint =
      /escape/.test(error.message) && source.includes(PLACEHOLDER_START)
        ? ' In a placeholder here, write \\ as \\\\.'
        : ''
    const problem = `The expectation ${verdict(error, format)} (column ${error.column}).${hint}`
    throw new InputError(`${problem}\n\n${error.illustrate()}`, error.line)
  }
}

export async function expectNoData(target: Target, format: DataFormat, wording: Wording): Promise<void> {
  const parse = (source: string): ExpectedData =>
    under(asOneValue(parseExpectedData(source, format, wording.expand)), target.textRules.normalize)
  const unwanted = parse(wording.written)
  const have = asOneValue(await documentsOf(target, format))
  if (have instanceof Map && ![unwanted].flat().some((item) => item instanceof Map)) {
    const example = format === 'YAML' ? 'password:' : '{"password": "<regexp:.*/>"}'
    throw new InputError(
      `The doc string has no key, so it could never be found in ${target.label}. To forbid a key, write: ${example}`,
    )
  }
  const options = { nullIsAnyValue: format === 'YAML' }
  const find = (data: ExpectedData) => findData(have, data, options)
  const found = find(unwanted)
  if (found.length > 0) throw await failureOf(`${target.label} holds ${format} that it should not`, found)
  ruleOutOtherData(target.label, wording, (source) => find(parse(source)))
  const [similar] = findSimilarData(have, unwanted, options)
  if (similar)
    wording.warn(`${target.label} does not have the data, but has something like it at ${similar.place}.`)
}

export async function expectData(
  target: Target,
  format: DataFormat,
  expected: ExpectedData[],
  extent?: 'containing',
): Promise<void> {
  const documents = await documentsOf(target, format)
  const [have, want] = [asOneValue(documents), under(asOneValue(expected), target.textRules.normalize)]
  if (expected.length > 1 && documents.length < 2) {
    throw new Mismatch(
      `${target.label} holds ${count(documents.length, 'YAML document')}, expected ${expected.length}.` +
        (Array.isArray(have) ? ' That document is a list. To expect a list, start each item with "- ".' : ''),
    )
  }
  const differences = compareData(have, want, extent === 'containing')
  if (differences.length > 0)
    throw await failureOf(`${target.label} differs from the expected ${format}`, differences)
}

/** Only strings are normalized. Applied to the source, `normalize` could break its syntax. */
function under(data: ExpectedData, normalize: Normalize | undefined): ExpectedData {
  if (!normalize) return data
  if (Array.isArray(data)) return data.map((item) => under(item, normalize))
  if (data instanceof Map) return new Map([...data].map(([key, item]) => [key, under(item, normalize)]))
  return data instanceof Template ? data.under(normalize) : data
}

function asOneValue<Text>(documents: Data<Text>[]): Data<Text> {
  return documents.length > 1 ? documents : (documents[0] ?? null)
}

export async function documentsOf(target: Target, format: DataFormat): Promise<Data[]> {
  const text = await textOf(target)
  try {
    return PARSERS[format](text)
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error
    const problem = `${target.label} ${verdict(error, format)} (line ${error.line}, column ${error.column}).`
    const mayBeDialect = format === 'JSON' && text.trim() !== ''
    const hint = mayBeDialect && DIALECTS.find(([dialect]) => isValid(text, dialect))?.[1]
    throw new Error([problem, error.illustrate(), hint].filter(Boolean).join('\n\n'))
  }
}

function isValid(text: string, format: DataFormat): boolean {
  try {
    PARSERS[format](text)
    return true
  } catch (error) {
    if (error instanceof SyntaxProblem) return false
    throw error
  }
}

function verdict({ isRefusal, message }: SyntaxProblem, format: DataFormat): string {
  return `${isRefusal ? 'is refused' : `is not valid ${format}`}: ${message}`
}
