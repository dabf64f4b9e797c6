import { hashOf } from '../fs/chunks.js'
import { concurrencyOf, type DirectoryEntry, type Location } from '../fs/file-system.js'
import { statsOf } from '../fs/stats.js'
import { byName } from '../fs/walk.js'
import { each } from '../support/each.js'
import { decodeUtf8, textOrNothing } from '../text/decode.js'
import type { Ignore } from '../text/glob.js'
import { showMode } from '../text/mode.js'
import { PLACEHOLDER_START, verbatim, type Expand } from '../text/template.js'
import { flagsOf, KIND_FLAGS, TAGS_OPENING } from './tags.js'
import { nodesOf, type TreeDirectory, type TreeNode } from './tree.js'

const MAX_INLINE_BYTES = 4096
const BARE_NAME = /^[\w.$][\w.$@+=~()-]*(?: [\w.$@+=~()-]+)*$/
const BLOCK_CONTENT = /^[!-~](?:[ -~]*[!-~])?(?:\n+(?:[ -~]*[!-~]))*\n?$/

interface PrintOptions {
  /** Content and tags are printed where this tree has them, so that pasting weakens no check. */
  readonly like?: TreeDirectory
  /** Otherwise only the directories that `like` names are opened. */
  readonly whole: boolean
  readonly ignore?: Ignore
  /** Keeps text that looks like a variable from being expanded. */
  readonly escape?: Expand
  /** Given if `like` still has its variables in it, and its names and content are to stay where they match. */
  readonly asWritten?: {
    fits(written: string, name: string): boolean
    name(actual: string): string
    content(actual: string, written: string): string
  }
}

/** A directory as a YAML tree that passes when it is pasted into a doc string. */
export async function printTree(directory: Location, options: PrintOptions): Promise<string> {
  return (await new TreePrinter(options).lines(directory, options.like, '', '')).join('\n')
}

class TreePrinter {
  readonly #options: PrintOptions
  readonly #escape: Expand

  constructor(options: PrintOptions) {
    this.#options = options
    this.#escape = options.escape ?? verbatim
  }

  async lines(
    { fs, path }: Location,
    like: TreeDirectory | undefined,
    prefix: string,
    margin: string,
  ): Promise<string[]> {
    const entries = (await fs.list(path)).toSorted(byName)
    const printed = new Map<DirectoryEntry, string[]>()
    await each(entries, concurrencyOf(fs), async (entry) => {
      const { name, kind } = entry
      const node = like && this.#nodeFor(name, like)
      if ((!node || node.pattern) && this.#options.ignore?.(prefix + name, kind === 'directory')) return
      printed.set(entry, await this.#entry({ fs, path: path.child(name) }, entry, node, prefix, margin))
    })
    return entries.flatMap((entry) => printed.get(entry) ?? [])
  }

  #nodeFor(name: string, like: TreeDirectory): TreeNode | undefined {
    const { asWritten } = this.#options
    if (!asWritten) return like.named.get(name) ?? like.patterns.find(({ pattern }) => pattern?.matches(name))
    const fits = (node: TreeNode): boolean => asWritten.fits(node.name, name)
    const named = like.named.get(name)
    return named && fits(named)
      ? named
      : nodesOf(like).find((node) => (node.pattern || node.name.includes('$')) && fits(node))
  }

  async #entry(
    at: Location,
    { name, kind }: DirectoryEntry,
    node: TreeNode | undefined,
    prefix: string,
    margin: string,
  ) {
    const { asWritten } = this.#options
    const most = asWritten ? Infinity : MAX_INLINE_BYTES
    const content = kind === 'file' && node?.content ? await textUpTo(most, at) : undefined
    const tags = await this.#tags(at, kind, node, content)
    const literal = (asWritten ? (node?.name ?? asWritten.name(name)) : this.#literal(name)).replace(
      new RegExp(TAGS_OPENING, 'g'),
      (opening) => `${opening.slice(0, -1)}<regexp:\\x27/>`,
    )
    const label = literal
      .replace(/^([a-z]):\\/i, '$1<regexp::/>\\')
      .replace(/ +$/, (spaces) => (tags ? `<regexp:${spaces}/>` : spaces))
    const isBare = BARE_NAME.test(label) && /^(?:[ -~](?<!: | #|\\"))*$/.test(tags)
    const head = `${margin}- ${isBare ? label + tags : doubleQuoted(label + tags)}`
    if (content !== undefined)
      return contentLines(
        head,
        asWritten?.content(content, String(node?.content)) ?? this.#literal(content),
        margin,
      )
    if (kind !== 'directory') return [head]
    const isOpened = this.#options.whole || node?.children
    const children = isOpened
      ? await this.lines(at, node?.children, `${prefix}${name}/`, `${margin}    `)
      : []
    return [`${head}:`, ...children]
  }

  async #tags(
    at: Location,
    kind: DirectoryEntry['kind'],
    node: TreeNode | undefined,
    content?: string,
  ): Promise<string> {
    const wanted = node?.tags ?? {}
    const stats = node?.tags && (await statsOf(at, { follow: false }))
    const flags = flagsOf(kind, stats?.mode ?? 0).join('|')
    const isSpecial = KIND_FLAGS[kind].length > 0 && kind !== 'directory' && kind !== 'symlink'
    const needsHash = kind === 'file' && (wanted.sha256 || (node?.content && content === undefined))
    const tags = [
      wanted.perm !== undefined &&
        stats?.mode !== undefined &&
        !stats.isModeAssumed &&
        `perm:"${showMode(stats.mode)}"`,
      wanted.mode && `mode:"${flags}"`,
      (wanted.type || (isSpecial && !wanted.mode)) && `type:"${flags}"`,
      kind === 'symlink' && `link:"${this.#escape(await at.fs.readLink(at.path)).replace(/["\\]/g, '\\$&')}"`,
      kind === 'file' && wanted.size !== undefined && `size:"${stats?.size}"`,
      needsHash && `sha256:"${await hashOf(at, 'sha256')}"`,
    ].filter(Boolean)
    return tags.length > 0 ? ` '${tags.join(' ')}'` : ''
  }

  #literal(text: string): string {
    return this.#escape(text).replaceAll(PLACEHOLDER_START, `${PLACEHOLDER_START}${PLACEHOLDER_START}/>`)
  }
}

async function textUpTo(most: number, file: Location): Promise<string | undefined> {
  const { size } = await statsOf(file)
  return size > most ? undefined : textOrNothing(await file.fs.readFile(file.path), decodeUtf8)
}

function contentLines(head: string, text: string, margin: string): string[] {
  const fitsBlock = text.includes('\n') && BLOCK_CONTENT.test(text) && !/"""|```|\\["`]/.test(text)
  if (!fitsBlock) return [`${head}: ${doubleQuoted(text)}`]
  const lines = text.replace(/\n$/, '').split('\n')
  return [
    `${head}: ${text.endsWith('\n') ? '|' : '|-'}`,
    ...lines.map((line) => line && `${margin}    ${line}`),
  ]
}

/** Escapes what a terminal would hide, an editor might normalise, or Gherkin would unescape in a doc string. */
function doubleQuoted(text: string): string {
  const escape = (character: string): string => {
    const hex = (character.codePointAt(0) ?? 0).toString(16)
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`
  }
  const unsafe = text === text.normalize('NFC') ? /(?! )[\p{C}\p{Z}`]/gu : /[^ -~]|`/gu
  const quoted = JSON.stringify(text).replace(unsafe, escape)
  return text.includes('""') ? quoted.replace(/\\./g, (pair) => (pair === '\\"' ? '\\x22' : pair)) : quoted
}
