import { InputError } from '../support/errors.js'
import type { Data, DataFormat } from '../text/data/data.js'
import { parseJson } from '../text/data/parse-json.js'
import { parseYaml } from '../text/data/parse-yaml.js'
import { SyntaxProblem } from '../text/syntax-problem.js'
import { lineAtOffset, PLACEHOLDER_START, Template, type Expand } from '../text/template.js'
import { compareData, type ExpectedData } from './compare-data.js'
import { failureOf } from './render-differences.js'
import type { Target } from './target.js'
import { textOf } from './text.js'

const PARSERS = { JSON: parseJson, YAML: parseYaml }

/** Reads a doc string. Variables and placeholders are looked for only inside its strings. */
export function parseExpectedData(source: string, format: DataFormat, expand: Expand): ExpectedData {
  if (source.trim() === '') throw new InputError(`The doc string holds no ${format}.`)
  // Parsed strings have lost their places, so a broken placeholder is looked up by its text.
  const lineOf = (placeholder: string): number | undefined => {
    const [head = ''] = placeholder.split(/(?<=\/>)|[\\"'\n]/, 1)
    return source.includes(head) ? lineAtOffset(source, source.indexOf(head)) : undefined
  }
  const withTemplates = (data: Data): ExpectedData => {
    if (Array.isArray(data)) return data.map(withTemplates)
    if (data instanceof Map)
      return new Map([...data].map(([key, item]) => [expand(key), withTemplates(item)]))
    if (typeof data !== 'string') return data
    return Template.parse(data, expand, (offset) => lineOf(data.slice(offset)))
  }
  try {
    return withTemplates(PARSERS[format](source))
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error
    const hint =
      /escape/.test(error.message) && source.includes(PLACEHOLDER_START)
        ? ' In a placeholder here, write \\ as \\\\.'
        : ''
    throw new InputError(`The expectation ${verdict(error, format)}.${hint}`, error.line)
  }
}

export async function expectData(
  target: Target,
  format: DataFormat,
  expected: ExpectedData,
  containing: boolean,
): Promise<void> {
  const text = await textOf(target)
  let actual: Data
  try {
    actual = PARSERS[format](text)
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error
    throw new Error(`${target.label} ${verdict(error, format)}${error.line ? ` (line ${error.line})` : ''}.`)
  }
  const differences = compareData(actual, expected, containing)
  if (differences.length > 0)
    throw await failureOf(`${target.label} differs from the expected ${format}`, differences)
}

function verdict({ isLimit, message }: SyntaxProblem, format: DataFormat): string {
  return `${isLimit ? 'is refused' : `is not valid ${format}`}: ${message}`
}
