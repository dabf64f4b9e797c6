import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml'
import { InputError } from '../support/errors.js'
import { quote, shorten } from '../text/show.js'
import { MAX_NESTING, SyntaxProblem, TOO_DEEP } from '../text/syntax-problem.js'
import { lineAtOffset, Template, verbatim, type Expand } from '../text/template.js'
import { readYamlEvents, yaml, type YamlEvents } from '../text/yaml-events.js'
import { nameWithoutColon, quotingHint } from './quoting-hint.js'
import { flagsIn, splitTags } from './tags.js'
import { emptyDirectory, type Tree, type TreeDirectory, type TreeNode } from './tree.js'

const ORDINARY_NAME = /^(?!\.\.?$)[^/<$'\0]+$/
const TIGHT_COMMENT = /["']? *:?[ \t]+#\S/y

/** Reads a YAML tree. Names and contents are the text as written: `1.10` and `null` are names. */
export function parseTree(source: string, expand: Expand = verbatim): Tree {
  try {
    // In list form each directory is two levels of YAML.
    return new TreeReader(readYamlEvents(source, 2 * MAX_NESTING + 2), expand).read()
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error
    if (error.isRefusal) throw new InputError(`The tree is refused: ${error.message}.`, error.line)
    const forgotten = nameWithoutColon(source, error.line)
    const hint = quotingHint(source, error.line) ?? (forgotten && colonHint(forgotten.name))
    const problem = `The tree is not valid YAML: ${error.message} (column ${error.column}).`
    throw new InputError(`${problem}${hint ? ` ${hint}` : ''}\n\n${error.illustrate()}`, error.line)
  }
}

function colonHint(name: string): string {
  return `If ${quote(name)} is a directory, it needs a colon after it.`
}

class TreeReader {
  readonly #source: string
  readonly #events: Event[]
  readonly #aliases: YamlEvents['aliases']
  readonly #expand: Expand
  readonly #yaml = yaml()
  #anchorsInUse: Set<number> | undefined
  /** Where the last thing read stands, which is where an error is reported. */
  #offset = 0
  /** How many parents the name last added had in it. */
  #impliedLevels = 0

  constructor({ source, events, aliases }: YamlEvents, expand: Expand) {
    this.#source = source
    this.#events = events
    this.#aliases = aliases
    this.#expand = expand
  }

  read(): Tree {
    const root = emptyDirectory()
    const top = this.#events[1]
    try {
      if (top?.type === this.#yaml.EVENT_ID.SCALAR) {
        if (this.#isBlank(top)) return { source: this.#source, root }
        const name = this.#name(top)
        throw new InputError(`A tree is a list or a mapping of names. Write "- ${shorten(name, 60)}".`)
      }
      if (top && this.#entries(1, root, 1) + 1 < this.#events.length) {
        throw new InputError('A tree is one YAML document, and another follows this line.')
      }
      return { source: this.#source, root }
    } catch (error) {
      const needsLine = error instanceof InputError && error.line === undefined
      throw needsLine ? new InputError(error.message, this.#line) : error
    }
  }

  get #line(): number {
    return lineAtOffset(this.#source, this.#offset)
  }

  #at(index: number): Event {
    return this.#events[this.#aliases.get(index) ?? index]!
  }

  /** Reads the list or mapping at `index` into a directory, and returns the index after it. */
  #entries(index: number, directory: TreeDirectory, depth: number): number {
    const { MAPPING, POP, SCALAR } = this.#yaml.EVENT_ID
    const original = this.#aliases.get(index)
    const collection = this.#at(index) as MappingEvent | SequenceEvent
    let next = (original ?? index) + 1
    this.#offset = Math.max(this.#offset, collection.start)
    while (this.#events[next]!.type !== POP) {
      const item = this.#at(next)
      if (item.type === SCALAR) {
        const node = this.#add(item, directory, depth)
        next =
          collection.type === MAPPING
            ? this.#value(next + 1, node, depth + this.#impliedLevels, collection)
            : next + 1
        checkConsistency(node)
      } else if (collection.type === MAPPING || this.#isMisreadName(next)) {
        this.#offset = (item as SequenceEvent).start
        throw new InputError(
          quotingHint(this.#source, this.#line) ?? 'A list or mapping stands where a name should.',
        )
      } else next = this.#entries(next, directory, depth)
    }
    return original === undefined ? next + 1 : index + 1
  }

  /** `- [id]` and `- {slug}` are names that YAML took for collections. */
  #isMisreadName(index: number): boolean {
    const { SEQUENCE, SCALAR } = this.#yaml.EVENT_ID
    const item = this.#events[index]!
    if (!('start' in item) || item.style !== this.#yaml.COLLECTION_STYLE.FLOW || item.anchorStart >= 0)
      return false
    if (item.type === SEQUENCE) return true
    const value = this.#events[index + 2]
    return (
      value?.type === SCALAR && this.#isBlank(value) && /^\{[^:}]*\}/.test(this.#source.slice(item.start))
    )
  }

  #value(index: number, node: TreeNode, depth: number, parent: MappingEvent): number {
    const value = this.#at(index)
    if (value.type !== this.#yaml.EVENT_ID.SCALAR) {
      this.#refuseBareJson(node, value as MappingEvent | SequenceEvent, index, parent)
      node.children ??= emptyDirectory()
      return this.#entries(index, node.children, depth + 1)
    }
    const mark = this.#misreadMark(value, index)
    if (mark)
      throw new InputError(
        `YAML takes the "${mark}" in the content of ${quote(node.name)} for syntax. Put the content in quotes.` +
          (mark === '#' ? ' If it is a comment, put a space after the "#".' : ''),
      )
    if (this.#isBlank(value)) node.children ??= emptyDirectory()
    else {
      const text = this.#yaml.getScalarValue(this.#source, value)
      const lineAt = (offset: number): number =>
        lineAtOffset(this.#source, value.valueStart) +
        (value.style === this.#yaml.SCALAR_STYLE.LITERAL_BLOCK ? lineAtOffset(text, offset) - 1 : 0)
      node.content = Template.parse(text, this.#expand, lineAt)
    }
    return index + 1
  }

  /** A tag, an anchor that nothing uses, or a comment such as `#!/bin/sh` or `#fff` was meant as content. */
  #misreadMark(value: ScalarEvent, index: number): string | undefined {
    if (value.tagStart >= 0) return '!'
    if (this.#aliases.has(index)) return undefined
    if (value.anchorStart >= 0 && !(this.#anchorsInUse ??= new Set(this.#aliases.values())).has(index))
      return '&'
    if (value.style !== this.#yaml.SCALAR_STYLE.PLAIN) return undefined
    const key = this.#events[index - 1] as ScalarEvent
    TIGHT_COMMENT.lastIndex = this.#isBlank(value) ? key.valueEnd : value.valueEnd
    return TIGHT_COMMENT.test(this.#source) ? '#' : undefined
  }

  #refuseBareJson(
    node: TreeNode,
    value: MappingEvent | SequenceEvent,
    index: number,
    parent: MappingEvent,
  ): void {
    const { FLOW } = this.#yaml.COLLECTION_STYLE
    const first = this.#events[(this.#aliases.get(index) ?? index) + 1]!
    if (value.style !== FLOW || first.type === this.#yaml.EVENT_ID.POP) return
    const hasJsonKey =
      value.type === this.#yaml.EVENT_ID.MAPPING && /^\{\s*"/.test(this.#source.slice(value.start))
    if (!node.name.endsWith('.json') && !(hasJsonKey && parent.style !== FLOW)) return
    const [written = ''] = this.#source.slice(value.start).split('\n', 1)
    throw new InputError(
      `YAML reads this JSON as a directory. As content it needs quotes or a "|" block: ` +
        `${node.name}: '${shorten(written, 60).replaceAll("'", "''")}'`,
    )
  }

  #isBlank(scalar: ScalarEvent): boolean {
    return scalar.style === this.#yaml.SCALAR_STYLE.PLAIN && scalar.valueStart >= scalar.valueEnd
  }

  #name(scalar: ScalarEvent): string {
    if (this.#isBlank(scalar) || scalar.tagStart >= 0) {
      const marked = Math.max(scalar.tagStart, scalar.anchorStart)
      const bareDash = /^ *(?:- *(?:#.*)?|(?:- +)?:(?: .*)?)$/gm
      bareDash.lastIndex = this.#source.lastIndexOf('\n', this.#offset) + 1
      this.#offset = marked >= 0 ? marked : (bareDash.exec(this.#source)?.index ?? this.#offset)
      throw new InputError(quotingHint(this.#source, this.#line) ?? 'A name is empty.')
    }
    this.#offset = Math.max(scalar.valueStart, 0)
    if (!scalar.fast) {
      const [first = '', ...more] = this.#source.slice(scalar.valueStart, scalar.valueEnd).split('\n')
      if (more.length > 0) throw new InputError(`A name runs over two lines. ${colonHint(first.trim())}`)
    }
    return this.#yaml.getScalarValue(this.#source, scalar)
  }

  #add(scalar: ScalarEvent, directory: TreeDirectory, depth: number): TreeNode {
    const written = this.#name(scalar)
    const [path, tags] = splitTags(written, this.#expand)
    const [names, isDirectory] = ORDINARY_NAME.test(path) ? [[path], false] : this.#splitPath(path)
    this.#impliedLevels = names.length - 1
    if (depth + this.#impliedLevels > MAX_NESTING) throw new InputError(`The tree is refused: ${TOO_DEEP}.`)
    let node = this.#place(names[0]!, directory, names.length > 1)
    for (let level = 1; level < names.length; level++) {
      if (!node.implied && !node.children)
        throw new InputError(`${quote(node.name)} is both a file and a directory.`)
      node.children ??= emptyDirectory()
      node = this.#place(names[level]!, node.children, level < names.length - 1)
    }
    if (tags) node.tags = tags
    if (isDirectory || (tags && flagsIn(tags).includes('Dir'))) node.children ??= emptyDirectory()
    return node
  }

  #splitPath(path: string): [names: (string | Template)[], isDirectory: boolean] {
    const parts = Template.parse(path, this.#expand)
      .split('/')
      .map((part) => part.text ?? part)
    const names = parts.filter((name) => name !== '' && name !== '.')
    const problem =
      (names.length === 0 && !path.startsWith('/') && 'is empty') ||
      ((parts[0] === '' || /^[a-z]:\\/i.test(String(parts[0]))) &&
        'is absolute: name the directory with in "dir"') ||
      (names.includes('..') && 'leads out of the tree by ".."') ||
      (names.some((name) => String(name).includes('\0')) && 'holds a NUL character')
    if (problem) throw new InputError(`The name ${quote(path)} ${problem}.`)
    return [names, parts.at(-1) === '']
  }

  #place(name: string | Template, directory: TreeDirectory, implied: boolean): TreeNode {
    const text = name.toString()
    // The same pattern may be listed twice, for two entries; only its mentions as a parent are merged.
    const earlier =
      typeof name === 'string'
        ? directory.named.get(name)
        : directory.patterns.find((node) => node.name === text && node.children && (implied || node.implied))
    if (earlier && !implied) {
      if (!earlier.implied) {
        const line = lineAtOffset(this.#source, earlier.offset)
        throw new InputError(`The name ${quote(text)} is given twice, first on line ${line}.`)
      }
      Object.assign(earlier, { implied, offset: this.#offset })
    }
    if (earlier) return earlier
    const pattern = typeof name === 'string' ? undefined : name
    const node: TreeNode = { name: text, pattern, offset: this.#offset, implied }
    if (pattern) directory.patterns.push(node)
    else directory.named.set(text, node)
    return node
  }
}

function checkConsistency({ name, content, children, tags }: TreeNode): void {
  if (!tags && !(content && children)) return
  const claims = [
    (content || tags?.size !== undefined || tags?.sha256) && 'a file',
    children && 'a directory',
    (tags?.link !== undefined || flagsIn(tags).includes('Symlink')) && 'a link',
  ].filter(Boolean)
  if (claims.length > 1) throw new InputError(`${quote(name)} is both ${claims[0]} and ${claims[1]}.`)
}
