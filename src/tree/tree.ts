import type { Template } from '../text/template.js'
import type { Tags } from './tags.js'

/** One name in a YAML tree. With neither `content` nor `children` it is a file or a link, as tags allow. */
export interface TreeNode {
  readonly name: string
  /** Set if the name has a placeholder. */
  readonly pattern?: Template
  content?: Template
  children?: TreeDirectory
  tags?: Tags
  /** Where the name stands in the source. */
  offset: number
  /** Only mentioned on the way to something else, as `lib` in `lib/util.ts`. */
  implied: boolean
}

export interface TreeDirectory {
  readonly named: Map<string, TreeNode>
  readonly patterns: TreeNode[]
}

export interface Tree {
  readonly source: string
  readonly root: TreeDirectory
}

export function emptyDirectory(): TreeDirectory {
  return { named: new Map(), patterns: [] }
}

export function nodesOf({ named, patterns }: TreeDirectory): TreeNode[] {
  return [...named.values(), ...patterns]
}
