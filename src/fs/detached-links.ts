import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored } from '../path/flavor.js'
import { ignoring, InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { copy, type CopyOptions } from './copy.js'
import type { FileSystem, Location } from './file-system.js'
import { holds, realTarget, storageOfTarget } from './real-paths.js'
import { listBeneath } from './walk.js'

/** A real path, and where its copy goes. */
interface Pair {
  readonly original: AbsolutePath
  readonly copied: AbsolutePath
}

interface Link extends Pair {
  readonly text: string
  readonly target: AbsolutePath
}

/**
 * Options for copying `from`, a real path, to `to` so that no link in the copy leads back to it.
 * It writes nothing, so a link that cannot be detached is refused before the copy begins.
 */
export async function detachingLinks(from: Location, to: Location): Promise<CopyOptions> {
  const { fs } = from
  const trees: Pair[] = [{ original: from.path, copied: to.path }]
  /** By the path of a link's copy: its new text, or what to copy in its place. */
  const changes = new Map<string, string | AbsolutePath>()

  async function changeFor(link: Link): Promise<string | AbsolutePath> {
    const { original, copied, text, target } = link
    const tree = trees.find((candidate) => candidate.original.contains(target))
    if (tree) return counterpart(tree, target).relativeTo(copied.parent).toString()
    if (target.contains(from.path)) throw leadsBack(link, from.path)
    const kind = (await fs.stat(target).catch(ignoring('ELOOP', 'EACCES')))?.kind
    if (isAnchored(text, fs.flavor) && !(kind === 'directory' && (await linksInto(from, target)))) return text
    if (kind === 'file' || kind === 'directory') {
      trees.push({ original: target, copied })
      return target
    }
    if (kind) return target.toString()
    // It dangles here, but need not where it is going.
    const arrival = await storageOfTarget({
      fs: to.fs,
      path: await follow(to.fs, copied.parent.resolve(text)),
    })
    const source = await storageOfTarget(from)
    if (holds(source, arrival) || holds(arrival, source)) throw leadsBack({ original, text }, from.path)
    return text
  }

  for (const tree of trees) {
    for (const link of await linksLeaving(fs, tree))
      changes.set(link.copied.toString(), await changeFor(link))
  }
  const options: CopyOptions = {
    async copyLink(link, copied) {
      const change = changes.get(copied.path.toString()) ?? (await fs.readLink(link.path))
      if (typeof change === 'string') await copied.fs.symlink(change, copied.path)
      else await copy({ fs, path: change }, copied, options)
    },
  }
  return options
}

/** Whether some symlink beneath `directory` leads into `original`. */
async function linksInto(original: Location, directory: AbsolutePath): Promise<boolean> {
  const { fs } = original
  for (const { name, kind } of (await fs.list(directory).catch(ignoring('EACCES', 'ENOENT'))) ?? []) {
    const path = directory.child(name)
    if (kind === 'directory' && (await linksInto(original, path))) return true
    if (kind === 'symlink' && original.path.contains(await follow(fs, path))) return true
  }
  return false
}

/** A link to a directory comes before the links to what it holds, which can then share its copy. */
async function linksLeaving(fs: FileSystem, tree: Pair): Promise<Link[]> {
  if ((await fs.stat(tree.original))?.kind !== 'directory') return []
  const links: Link[] = []
  for (const { kind, path } of await listBeneath({ fs, path: tree.original })) {
    if (kind !== 'symlink') continue
    const text = await fs.readLink(path)
    if (await staysWithin(fs, tree.original, path.parent, text)) continue
    const target = (await realOrUnknown(fs, path)) ?? path.parent.resolve(text)
    links.push({ original: path, copied: counterpart(tree, path), text, target })
  }
  return links.toSorted((a, b) => a.target.names.length - b.target.names.length)
}

/** Whether every step of the way is inside `top`, so that the same text serves in a copy. */
async function staysWithin(
  fs: FileSystem,
  top: AbsolutePath,
  start: AbsolutePath,
  text: string,
): Promise<boolean> {
  if (isAnchored(text, fs.flavor)) return false
  let place = start
  for (const name of text.split(fs.flavor === 'win32' ? /[\\/]/ : '/').filter(Boolean)) {
    const directory = await follow(fs, place)
    place = directory.resolve(name)
    if (!top.contains(directory) || !top.contains(place)) return false
  }
  return true
}

async function follow(fs: FileSystem, path: AbsolutePath): Promise<AbsolutePath> {
  return (await realOrUnknown(fs, path)) ?? path
}

function realOrUnknown(fs: FileSystem, path: AbsolutePath): Promise<AbsolutePath | undefined> {
  return realTarget(fs, path).catch(ignoring('ELOOP', 'EACCES'))
}

function counterpart({ original, copied }: Pair, path: AbsolutePath): AbsolutePath {
  return copied.descendant(path.names.slice(original.names.length))
}

function leadsBack({ original, text }: Pick<Link, 'original' | 'text'>, top: AbsolutePath): InputError {
  return new InputError(
    `Cannot copy ${quote(top.toString())}: its symlink ${quote(original.relativeTo(top).toString())} to ` +
      `${quote(text)} would lead from the copy back to the original, where a program could change it. ` +
      'Point the link at just the file or directory that is needed, or make the link in a later step.',
  )
}
