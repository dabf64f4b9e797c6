import { isSameScalar } from '../../check/compare-data.js'
import { documentsOf, PARSERS } from '../../check/data.js'
import { expectKind } from '../../check/presence.js'
import type { Target } from '../../check/target.js'
import { InputError } from '../../support/errors.js'
import { ExactNumber, type Data, type DataFormat } from '../../text/data/data.js'
import { printData } from '../../text/data/print-data.js'
import { decodeUtf8, textOrNothing } from '../../text/decode.js'
import type { Ignore } from '../../text/glob.js'
import { verbatim } from '../../text/template.js'
import { parseTree } from '../../tree/parse-tree.js'
import { printTree } from '../../tree/print-tree.js'
import type { Tree } from '../../tree/tree.js'
import type { Notation, Notations } from '../notation.js'
import { Refusal } from '../update-mode.js'

export async function contentOf(target: Target): Promise<string> {
  await expectKind(target, 'file')
  const text = textOrNothing(await target.readBytes(), decodeUtf8, target.textRules.fallbackEncoding)
  if (text === undefined) throw new Refusal(`${target.label} is not UTF-8 text. Use a snapshot.`)
  return text
}

/** For a check that overlooks one final newline, so that the doc string needs no blank line at its end. */
export function rewriteLines(actual: string, written: string, notation: Notation): string {
  return notation.write(actual, written).replace(/(?<!\n)\n$/, '')
}

export async function rewriteTree(
  target: Target,
  written: string,
  ignore: Ignore | undefined,
  { template, literal, name }: Notations,
): Promise<string> {
  await expectKind(target, 'directory')
  return printTree(target, {
    like: asWritten(written, literal).root,
    whole: true,
    ignore,
    escape: (text) => literal.spell(text),
    asWritten: {
      fits: (old, actual) => name.lineTest(old)(actual),
      name: (actual) => name.spell(actual),
      content: (actual, old) => template.write(actual, old),
    },
  })
}

/** With its variables in it, unless a tag needs their values to be valid. */
function asWritten(source: string, { expand }: Notation): Tree {
  try {
    return parseTree(source, verbatim)
  } catch (error) {
    if (error instanceof InputError) return parseTree(source, expand)
    throw error
  }
}

/** The file's data, with each written string that still matches. */
export async function rewriteData(
  target: Target,
  format: DataFormat,
  written: string,
  { template, literal }: Notations,
): Promise<string> {
  const fits = (actual: Data, old: Data | undefined): boolean =>
    typeof old === 'string' && isSameScalar(actual, template.read(old).under(template.normalize))
  const merge = (actual: Data, old: Data | undefined): Data => {
    if (Array.isArray(actual)) {
      const olds = Array.isArray(old) ? old : []
      // An item that has moved keeps its placeholder.
      const spare = olds.filter(
        (item, at) =>
          typeof item === 'string' && template.isSymbolic(item) && !fits(actual[at] ?? null, item),
      )
      return actual.map((item, at) => {
        const moved = fits(item, olds[at]) ? -1 : spare.findIndex((written) => fits(item, written))
        return merge(item, moved < 0 ? olds[at] : spare.splice(moved, 1)[0])
      })
    }
    if (actual instanceof Map) {
      const olds = old instanceof Map ? old : new Map<string, Data>()
      const keys = new Map(Array.from(olds.keys(), (key) => [literal.expand(key), key]))
      return new Map(
        Array.from(actual, ([key, item]) => {
          const oldKey = keys.get(key)
          return [
            oldKey ?? literal.spell(key),
            merge(item, oldKey === undefined ? undefined : olds.get(oldKey)),
          ]
        }),
      )
    }
    if (fits(actual, old)) return old!
    if (old instanceof ExactNumber && isSameScalar(actual, old)) return old
    return typeof actual === 'string' ? template.write(actual, typeof old === 'string' ? old : '') : actual
  }
  const old = written.trim() === '' ? [] : PARSERS[format](written)
  const documents = (await documentsOf(target, format)).map((document, at) => merge(document, old[at]))
  return printData(documents, format, /^[ \t]+(?=")/m.exec(written)?.[0])
}
