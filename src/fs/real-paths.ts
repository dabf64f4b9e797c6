import type { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored, rulesOf } from '../path/flavor.js'
import { ignoring } from '../support/errors.js'
import { MAX_LINK_HOPS, type FileSystem, type Location } from './file-system.js'
import { fsError } from './fs-error.js'

/** The entry that `path` names, with the links above it resolved. It need not exist. */
async function realEntry(fs: FileSystem, path: AbsolutePath): Promise<AbsolutePath> {
  return path.name === '' ? path : (await realTarget(fs, path.parent)).child(path.name)
}

/** Where a write to `path` would land, through dangling links too. It need not exist. */
export async function realTarget(fs: FileSystem, path: AbsolutePath, hops = 0): Promise<AbsolutePath> {
  const real = await fs.realpath(path).catch(ignoring('ENOENT', 'ENOTDIR'))
  if (real || path.name === '') return real ?? path
  const entry = await realEntry(fs, path)
  if ((await fs.lstat(entry))?.kind !== 'symlink') return entry
  if (hops >= MAX_LINK_HOPS) throw fsError('ELOOP', 'realpath', path)
  const target = await fs.readLink(entry)
  const root = isAnchored(target, fs.flavor) ? rulesOf(fs.flavor).parse(target).root : ''
  let current = root ? entry.resolve(root) : entry.parent
  // Name by name, because ".." after a link leads to the parent of the link's target.
  for (const name of target.slice(root.length).split(fs.flavor === 'win32' ? /[\\/]/ : '/')) {
    if (name === '..') current = current.parent
    else if (name !== '' && name !== '.') current = await realTarget(fs, current.child(name), hops + 1)
  }
  return current
}

/** Where an entry is kept, beneath every layer and through every link above it. */
export async function storageOf({ fs, path }: Location): Promise<Location> {
  if (path.name === '') return storageOfTarget({ fs, path })
  const directory = await storageOfTarget({ fs, path: path.parent })
  return { fs: directory.fs, path: directory.path.child(path.name) }
}

/** As `storageOf`, for what the path leads to if it is a link. */
export async function storageOfTarget({ fs, path }: Location): Promise<Location> {
  const real = await realTarget(fs, path)
  return fs.locate ? storageOfTarget(fs.locate(real)) : { fs, path: real }
}

/** Whether `inner` is `outer` or lies beneath it. Both are results of `storageOf`. */
export function holds(outer: Location, inner: Location): boolean {
  return outer.fs === inner.fs && outer.path.contains(inner.path)
}
