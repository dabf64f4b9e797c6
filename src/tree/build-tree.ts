import { createHash } from 'node:crypto'
import { writeZeros } from '../fs/chunks.js'
import { concurrencyOf, type EntryKind, type FileSystem, type Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { makeDirectories } from '../fs/make-directories.js'
import { remove } from '../fs/remove.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isPlainName } from '../path/flavor.js'
import { each } from '../support/each.js'
import { InputError } from '../support/errors.js'
import { DEFAULT_DIRECTORY_MODE, DEFAULT_FILE_MODE } from '../text/mode.js'
import { quote } from '../text/show.js'
import { lineAtOffset } from '../text/template.js'
import { flagsIn, MODE_FLAGS } from './tags.js'
import { nodesOf, type Tree, type TreeDirectory, type TreeNode } from './tree.js'

const NEW_FILE = { exclusive: true }

/** What is already where a node goes. */
type Occupants = Map<TreeNode, EntryKind>

/** Makes the tree in a directory. It looks at everything first, so a tree that cannot be built changes nothing. */
export async function buildTree({ fs, path }: Location, { root, source }: Tree): Promise<void> {
  const refuse = (node: TreeNode, problem: string): never => {
    throw new InputError(`Cannot build ${quote(node.name)}: ${problem}.`, lineAtOffset(source, node.offset))
  }
  const occupants: Occupants = new Map()

  const vet = (directory: TreeDirectory): void => {
    for (const node of nodesOf(directory)) {
      const problem = whyUnbuildable(node, fs)
      if (problem) refuse(node, problem)
      if (node.children) vet(node.children)
    }
  }
  const survey = async (directory: TreeDirectory, at: AbsolutePath): Promise<void> => {
    const listed = new Map((await fs.list(at)).map(({ name, kind }) => [name, kind]))
    await each(listed.size > 0 ? nodesOf(directory) : [], concurrencyOf(fs), async (node) => {
      const kind =
        listed.get(node.name) ?? (fs.looseNames ? (await fs.lstat(at.child(node.name)))?.kind : undefined)
      if (!kind) return
      if ((kind === 'directory') !== Boolean(node.children)) {
        refuse(
          node,
          `${KIND_NAMES[kind]} is there, where ${node.children ? 'a directory' : 'a file'} is wanted`,
        )
      }
      occupants.set(node, kind)
      if (node.children) await survey(node.children, at.child(node.name))
    })
  }

  vet(root)
  await makeDirectories(fs, path)
  await survey(root, path)
  await fill(fs, root, path, occupants)
}

function whyUnbuildable({ name, pattern, content, tags }: TreeNode, fs: FileSystem): string | undefined {
  if (pattern || (content && content.text === undefined))
    return 'a placeholder can be checked, but not written'
  if (!isPlainName(name, fs.flavor) || (name.length > 85 && Buffer.byteLength(name) > 255)) {
    return 'the filesystem cannot hold that name'
  }
  if (!tags) return undefined
  const { link, perm, size, sha256 } = tags
  const flags = flagsIn(tags)
  const exotic = flags.find((flag) => !MODE_FLAGS.has(flag) && flag !== 'Dir' && flag !== 'Symlink')
  if (exotic) return `the flag ${exotic} can be checked, but not made`
  if (link === undefined && flags.includes('Symlink')) return 'a symlink needs a target, as link:"target"'
  if (link !== undefined && (perm !== undefined || flags.some((flag) => flag !== 'Symlink'))) {
    return 'a symlink has no permissions of its own'
  }
  const text = content?.text
  if (size !== undefined && text !== undefined && Buffer.byteLength(text) !== size)
    return 'its content has another size'
  if (sha256 && (text === undefined || createHash('sha256').update(text).digest('hex') !== sha256)) {
    return 'its sha256 tag is not that of content given here'
  }
  return undefined
}

function fill(
  fs: FileSystem,
  directory: TreeDirectory,
  at: AbsolutePath,
  occupants: Occupants,
): Promise<void> {
  return each(nodesOf(directory), concurrencyOf(fs), (node) => {
    const path = at.child(node.name)
    if (node.tags || node.children || occupants.has(node)) return make(fs, node, path, occupants)
    if (!fs.sync) return fs.writeFile(path, bytesOf(node), NEW_FILE)
    fs.sync.writeFile(path, bytesOf(node), NEW_FILE)
    return undefined
  })
}

async function make(fs: FileSystem, node: TreeNode, path: AbsolutePath, occupants: Occupants): Promise<void> {
  const { children, content, tags = {} } = node
  const occupant = occupants.get(node)
  if (children) {
    if (!occupant) await fs.mkdir(path)
    await fill(fs, children, path, occupants)
  } else {
    if (occupant && (occupant !== 'file' || tags.link !== undefined)) await remove(fs, path)
    if (tags.link !== undefined) await fs.symlink(tags.link, path)
    else if (tags.size !== undefined && !content) await writeZeros({ fs, path }, tags.size)
    else await fs.writeFile(path, bytesOf(node), { exclusive: occupant !== 'file' })
  }
  const special = flagsIn(tags).reduce((bits, flag) => bits | (MODE_FLAGS.get(flag) ?? 0), 0)
  if (tags.perm === undefined && special === 0) return
  await fs.chmod(path, (tags.perm ?? (children ? DEFAULT_DIRECTORY_MODE : DEFAULT_FILE_MODE)) | special)
}

function bytesOf({ content }: TreeNode): Buffer {
  return Buffer.from(content?.text ?? '')
}
