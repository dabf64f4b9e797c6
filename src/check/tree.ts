import { byPath, failureOf, type Footer } from '../report/render-differences.js'
import { InputError } from '../support/errors.js'
import { indent } from '../text/show.js'
import type { Expand } from '../text/template.js'
import { printTree } from '../tree/print-tree.js'
import { nodesOf, type Tree } from '../tree/tree.js'
import { compareTree, type TreeRules } from './compare-tree.js'
import { expectKind } from './presence.js'
import type { Target } from './target.js'

const MAX_INLINE_LINES = 40

interface TreeOptions extends TreeRules {
  /** Keeps text that looks like a variable literal in the tree that a failure prints. */
  readonly escape?: Expand
}

export async function expectTree(target: Target, { root }: Tree, options: TreeOptions): Promise<void> {
  if (!options.exact && nodesOf(root).length === 0) {
    throw new InputError(
      'The tree is empty, so any directory would pass. To expect an empty one, ask for "only these files".',
    )
  }
  await expectKind(target, 'directory')
  const differences = await compareTree(target, root, { ...options, textRules: target.textRules })
  if (differences.length === 0) return
  const actual = await printTree(target, { ...options, like: root, whole: options.exact }).catch(
    () => undefined,
  )
  const footer = actual === undefined ? undefined : footerFor(actual)
  throw await failureOf(
    `${target.label} differs from the expected tree`,
    differences.toSorted(byPath),
    footer,
  )
}

function footerFor(actual: string): Footer {
  if (actual === '') return { text: 'The directory is empty.' }
  if (actual.split('\n', MAX_INLINE_LINES + 1).length <= MAX_INLINE_LINES) {
    return { text: `The actual tree:\n\n${indent(actual, 2)}` }
  }
  const attachment = { fileName: 'actual-tree.yaml', text: `${actual}\n` }
  return { text: `The actual tree is attached as ${attachment.fileName}.`, attachment }
}
