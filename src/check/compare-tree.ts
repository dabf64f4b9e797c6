import { concurrencyOf, type DirectoryEntry, type EntryKind, type Location } from '../fs/file-system.js'
import { byName } from '../fs/walk.js'
import { changed, unreadable, wrongKind, type Difference } from '../report/difference.js'
import { each } from '../support/each.js'
import type { Ignore } from '../text/glob.js'
import type { TextRules } from '../text/text-rules.js'
import { flagsIn, KIND_FLAGS } from '../tree/tags.js'
import { nodesOf, type TreeDirectory, type TreeNode } from '../tree/tree.js'
import { compareTags } from './compare-tags.js'
import { compareContent } from './content.js'
import { holding, isIgnored, placeOf, Suggestions, unexpected } from './leftovers.js'
import { pairUp } from './pairing.js'

export interface TreeRules {
  /** Entries that the tree does not name are differences. */
  readonly exact: boolean
  readonly ignore?: Ignore
  readonly textRules?: TextRules
}

/** Every way in which a directory differs from a tree, in no order. Links are not followed. */
export async function compareTree(
  directory: Location,
  tree: TreeDirectory,
  rules: TreeRules,
): Promise<Difference[]> {
  const found: Difference[] = []
  await new TreeComparison(rules).directory(directory, tree, '', found)
  return found
}

class TreeComparison {
  readonly #rules: TreeRules
  readonly #suggestions = new Suggestions()

  constructor(rules: TreeRules) {
    this.#rules = rules
  }

  async directory(at: Location, tree: TreeDirectory, prefix: string, found: Difference[]): Promise<void> {
    const { exact, ignore } = this.#rules
    const entries = await at.fs.list(at.path)
    const spare = new Map<string, DirectoryEntry>()
    const pending: [DirectoryEntry, TreeNode][] = []
    for (const entry of entries) {
      const node = tree.named.get(entry.name)
      if (!node) spare.set(entry.name, entry)
      else if (entry.kind !== 'file' || node.tags || node.content || node.children)
        pending.push([entry, node])
    }
    const absent: TreeNode[] = []
    if (entries.length - spare.size < tree.named.size) {
      const names = new Set(entries.map(({ name }) => name))
      for (const node of tree.named.values()) if (!names.has(node.name)) absent.push(node)
    }
    await each(pending, concurrencyOf(at.fs), ([entry, node]) => this.#entry(at, entry, node, prefix, found))
    if (tree.patterns.length > 0)
      absent.push(...(await this.#patterns(at, tree.patterns, spare, prefix, found)))

    for (const { name, children } of absent) {
      const inside = children ? holding(nodesOf(children).map((node) => node.name)) : ''
      const summary = `missing${inside}${this.#suggestions.for(name, spare.keys(), exact)}`
      found.push({ place: placeOf(prefix, name, Boolean(children)), sign: '-', summary })
    }
    for (const entry of exact ? spare.values() : []) {
      if (!(await isIgnored(at, entry, prefix, ignore))) found.push(await unexpected(at, entry, prefix))
    }
  }

  /** Pairs names that have placeholders with spare entries, and returns those left without one. */
  async #patterns(
    at: Location,
    nodes: TreeNode[],
    spare: Map<string, DirectoryEntry>,
    prefix: string,
    found: Difference[],
  ) {
    const entries = [...spare.values()]
      .filter(({ name, kind }) => !this.#rules.ignore?.(prefix + name, kind === 'directory'))
      .toSorted(byName)
    const named = new Map(
      nodes.map((node) => [node, entries.filter(({ name }) => node.pattern?.matches(name))]),
    )
    const fitting = new Map<TreeNode, DirectoryEntry[]>()
    for (const [node, candidates] of named) {
      const fits: DirectoryEntry[] = []
      // Once a pattern fits as many entries as there are patterns, one of them must be free, so the search can stop.
      for (const entry of candidates) {
        if (fits.length >= nodes.length) break
        const problems: Difference[] = []
        await this.#entry(at, entry, node, prefix, problems)
        if (problems.length === 0) fits.push(entry)
      }
      fitting.set(node, fits)
    }
    const take = (pairs: Map<DirectoryEntry, TreeNode>): void => {
      for (const [entry, node] of pairs) {
        spare.delete(entry.name)
        named.delete(node)
      }
    }
    take(pairUp(fitting))
    const byNameAlone = pairUp(
      new Map([...named].map(([node, all]) => [node, all.filter(({ name }) => spare.has(name))])),
    )
    take(byNameAlone)
    for (const [entry, node] of byNameAlone) await this.#entry(at, entry, node, prefix, found)
    return [...named.keys()]
  }

  async #entry(
    parent: Location,
    { name, kind }: DirectoryEntry,
    node: TreeNode,
    prefix: string,
    found: Difference[],
  ) {
    const place = prefix + name
    const wanted = kindProblem(node, kind)
    if (wanted) return void found.push(wrongKind(place, kind, wanted))
    const at = { fs: parent.fs, path: parent.path.child(name) }
    const { tags, content, children } = node
    try {
      if (tags) for (const problem of await compareTags(at, kind, tags)) found.push(changed(place, problem))
      if (content) {
        const difference = await compareContent(
          at,
          content.text === undefined ? content : Buffer.from(content.text),
          this.#rules.textRules,
        )
        if (difference) found.push(changed(place, 'content differs', difference))
      }
      if (children && (this.#rules.exact || children.named.size + children.patterns.length > 0)) {
        await this.directory(at, children, `${place}/`, found)
      }
    } catch (error) {
      found.push(unreadable(place, error))
    }
  }
}

/** Names the kind of entry that the tree expects, unless this kind is acceptable. */
function kindProblem({ children, content, tags }: TreeNode, kind: EntryKind): string | undefined {
  if (children) return kind === 'directory' ? undefined : 'a directory'
  if (content || tags?.size !== undefined || tags?.sha256) return kind === 'file' ? undefined : 'a file'
  if (tags?.link !== undefined) return kind === 'symlink' ? undefined : 'a symlink'
  if (kind === 'file' || kind === 'symlink' || KIND_FLAGS[kind].some((flag) => flagsIn(tags).includes(flag)))
    return undefined
  return kind === 'directory' ? 'a file (a directory has ":" or "/" after its name)' : 'a file'
}
