import { SyntaxProblem } from '../syntax-problem.js'
import { ExactNumber, type Data, type DataFormat } from './data.js'
import { parseYaml } from './parse-yaml.js'

/** Text that the format's parser reads as these documents. `indent` is for JSON. */
export function printData(documents: readonly Data[], format: DataFormat, indent = '  '): string {
  if (format === 'YAML') return documents.map((data) => yamlLines(data).join('\n')).join('\n---\n') || 'null'
  const [data = null] = documents
  if (format === 'JSON Lines' && Array.isArray(data)) return data.map((item) => json(item, '', '')).join('\n')
  return json(data, indent, '\n')
}

function json(data: Data, indent: string, margin: string): string {
  if (!isCollection(data)) return scalar(data)
  const inner = margin + indent
  const items = Array.isArray(data)
    ? data.map((item) => json(item, indent, inner))
    : Array.from(data, ([key, item]) => `${scalar(key)}: ${json(item, indent, inner)}`)
  const body = items.length === 0 ? '' : inner + items.join(`,${inner || ' '}`) + margin
  return Array.isArray(data) ? `[${body}]` : `{${body}}`
}

function yamlLines(data: Data): string[] {
  if (typeof data === 'string') return [yamlText(data)]
  if (!isBlock(data)) return [json(data, '', '')]
  if (Array.isArray(data))
    return data.flatMap((item) => yamlLines(item).map((line, at) => (at === 0 ? '- ' : '  ') + line))
  return [...data].flatMap(([key, item]) => {
    const [name, lines] = [yamlText(key), yamlLines(item)]
    return isBlock(item) ? [`${name}:`, ...lines.map((line) => `  ${line}`)] : [`${name}: ${lines[0]}`]
  })
}

/** Bare, if it reads as itself both as a key and as a value. */
function yamlText(text: string): string {
  if (!/^(?!---|\.\.\.|<<$)[^\p{C}\p{Zl}\p{Zp}]+$/u.test(text)) return scalar(text)
  try {
    const [pair] = parseYaml(`${text}: ${text}`)
    return pair instanceof Map && pair.get(text) === text ? text : scalar(text)
  } catch (error) {
    if (error instanceof SyntaxProblem) return scalar(text)
    throw error
  }
}

/** The escapes are for characters that YAML does not allow, and for a run of quotes, which Gherkin would unescape. */
function scalar(data: null | boolean | string | ExactNumber): string {
  if (data instanceof ExactNumber) return data.written
  const unicode = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  const text = JSON.stringify(data).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, unicode)
  if (typeof data !== 'string' || !data.includes('"""')) return text
  return text.replace(/\\./g, (pair) => (pair === '\\"' ? unicode('"') : pair))
}

function isCollection(data: Data): data is Data[] | Map<string, Data> {
  return Array.isArray(data) || data instanceof Map
}

function isBlock(data: Data): data is Data[] | Map<string, Data> {
  return Array.isArray(data) ? data.length > 0 : data instanceof Map && data.size > 0
}
