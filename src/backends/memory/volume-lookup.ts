import type { Superblock } from '@jsonjoy.com/fs-core'
import { MAX_LINK_HOPS } from '../../fs/file-system.js'
import type { ErrorCode } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'

export type Core = Superblock
export type Link = Core['root']
export type Inode = Link['node']

/** Where a path ends: a name in a directory, and what is there. */
export interface Place {
  readonly directory: Link
  readonly name: string
  readonly link: Link | undefined
}

export const READ = 4
export const WRITE = 2
export const SEARCH = 1

const MAX_NAME_BYTES = 255

/** Asked once, since each answer is a system call. Windows has no ids, and memfs then gives files to 0. */
export const USER = { uid: process.geteuid?.(), gid: process.getegid?.() }

export const isSuperuser = (): boolean => USER.uid === 0
export const owns = (node: Inode): boolean => node.uid === (USER.uid ?? 0)

/** Permission as the kernel decides it, which lets the superuser do anything. */
export function may(node: Inode, access: number): boolean {
  const everyone = access * 0o111
  if ((node.mode & everyone) === everyone || isSuperuser()) return true
  const shift = owns(node) ? 6 : node.gid === USER.gid ? 3 : 0
  return ((node.mode >> shift) & access) === access
}

/** Follows a path through a volume as Linux does. It returns its failure, since errors are slow to make. */
export function lookUp(root: Link, path: AbsolutePath, followLast: boolean): Place | ErrorCode {
  const pending = path.names.reverse()
  let current = root
  let hops = 0
  for (let name; (name = pending.pop()) !== undefined;) {
    if (!current.node.isDirectory()) return 'ENOTDIR'
    if (name === '') continue
    if (!may(current.node, SEARCH)) return 'EACCES'
    if (name.length * 3 > MAX_NAME_BYTES && Buffer.byteLength(name) > MAX_NAME_BYTES) return 'ENAMETOOLONG'
    const link =
      name === '.' ? current : name === '..' ? (current.parent ?? root) : current.children.get(name)
    if (!link) return pending.length > 0 ? 'ENOENT' : { directory: current, name, link }
    if (link.node.isSymlink() && (followLast || pending.length > 0)) {
      if (++hops > MAX_LINK_HOPS) return 'ELOOP'
      if (link.node.symlink.startsWith('/')) current = root
      pending.push(...link.node.symlink.split('/').reverse())
    } else current = link
  }
  return { directory: current.parent ?? root, name: current.name, link: current }
}

/** memfs makes the root its own parent. */
export function parentOf(link: Link): Link | undefined {
  return link.parent === link ? undefined : link.parent
}

export function isAtOrAbove(outer: Link, inner: Link): boolean {
  const above = parentOf(inner)
  return inner === outer || (above !== undefined && isAtOrAbove(outer, above))
}
