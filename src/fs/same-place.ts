import { codeOf, ignoring } from '../support/errors.js'
import type { FileStats, Location } from './file-system.js'
import { storageOf, storageOfTarget } from './real-paths.js'
import { listBeneath } from './walk.js'

/** The codes with which a storage declines a write, and changes nothing. */
export const REFUSALS = new Set<unknown>(['EROFS', 'ENOTSUP', 'EACCES', 'EPERM'])

/** A unique name for a temporary file. */
export function passingName(): string {
  return `.cucumber-fs-${Math.random().toString(36).slice(2)}`
}

/**
 * Whether `to` is `source` or lies in it, although they seem to be on two storages: one server may have two host
 * names or users, or be the disk. No address can tell, so where the two look alike, a marker file settles it.
 * `source` is a result of `storageOf`.
 */
export async function holdsByAnotherName(source: Location, to: Location): Promise<boolean> {
  const target = await storageOf(to)
  if (source.fs === target.fs || source.fs.volatile || target.fs.volatile) return false
  const stats = await source.fs.lstat(source.path)
  if (stats?.kind === 'directory') {
    const directory = await nearestDirectory(to)
    return showsIn(await lookAlikes(source, await storageOfTarget(directory)), directory)
  }
  if (!isAlike(stats, await to.fs.lstat(to.path))) return false
  return (await mayBeOneName(source, to.path.name)) && showsIn([parentOf(source)], parentOf(to))
}

function isAlike(a: FileStats | undefined, b: FileStats | undefined): boolean {
  return a !== undefined && a.kind === b?.kind && a.size === b.size
}

/** A server may ignore letter case or normal form. If so, it lists only one of two such spellings. */
async function mayBeOneName(entry: Location, other: string): Promise<boolean> {
  const { name } = entry.path
  if (name === other) return true
  if (name.normalize().toLowerCase() !== other.normalize().toLowerCase()) return false
  const names = await namesIn(parentOf(entry))
  return !(names?.includes(name) && names.includes(other))
}

/** The directories at or beneath `top` that have the same entries as `model`. */
async function lookAlikes(top: Location, model: Location): Promise<Location[]> {
  const wanted = (await namesIn(model))?.toSorted().join('/')
  const directories = new Map([[top.path.toString(), { ...top, names: [] as string[] }]])
  for (const { fs, path, name, kind } of await listBeneath(top)) {
    directories.get(path.parent.toString())?.names.push(name)
    if (kind === 'directory') directories.set(path.toString(), { fs, path, names: [] })
  }
  return [...directories.values()].filter(
    ({ names }) => wanted === undefined || names.toSorted().join('/') === wanted,
  )
}

/** Whether a file made in `directory` appears in one of the candidates. */
async function showsIn(candidates: Location[], directory: Location): Promise<boolean> {
  if (candidates.length === 0) return false
  const name = passingName()
  const marker = directory.path.child(name)
  try {
    await directory.fs.writeFile(marker, new Uint8Array(), { exclusive: true })
  } catch (error) {
    // Then no move can arrive there either, and a copy reads such a file whole before it writes.
    if (REFUSALS.has(codeOf(error))) return false
    throw error
  }
  try {
    for (const { fs, path } of candidates) if (await fs.lstat(path.child(name))) return true
    return false
  } finally {
    await directory.fs.unlink(marker)
  }
}

async function nearestDirectory(entry: Location): Promise<Location> {
  const parent = parentOf(entry)
  const isThere = parent.path.name === '' || (await parent.fs.stat(parent.path))?.kind === 'directory'
  return isThere ? parent : nearestDirectory(parent)
}

async function namesIn({ fs, path }: Location): Promise<string[] | undefined> {
  return (await fs.list(path).catch(ignoring('EACCES', 'ENOENT')))?.map(({ name }) => name)
}

function parentOf({ fs, path }: Location): Location {
  return { fs, path: path.parent }
}
