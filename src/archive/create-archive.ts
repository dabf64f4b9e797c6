import type { Location } from '../fs/file-system.js'
import { fsError, KIND_NAMES, notAFile } from '../fs/fs-error.js'
import { holds, storageOf, storageOfTarget } from '../fs/real-paths.js'
import { statsOf } from '../fs/stats.js'
import { walk, type WalkEntry } from '../fs/walk.js'
import { InputError } from '../support/errors.js'
import { quote } from '../text/show.js'
import { fold } from '../text/spelling.js'
import { AllOrNothing } from './all-or-nothing.js'
import { howItEscapes } from './arrange.js'
import { Output, type Source, type Writer } from './output.js'

interface Format {
  readonly ending: RegExp
  readonly hasHardLinks: boolean
  readonly load: () => Promise<Writer>
}

const FORMATS: Format[] = [
  { ending: /\.zip$/i, hasHardLinks: false, load: async () => (await import('./write-zip.js')).writeZip },
  { ending: /\.tar$/i, hasHardLinks: true, load: async () => (await import('./write-tar.js')).writeTar },
  {
    ending: /\.(?:tar\.gz|tgz)$/i,
    hasHardLinks: true,
    load: async () => (await import('./write-tar.js')).writeTarGz,
  },
]

/** Packs what a directory holds, in name order. A file at `to` is replaced, and is never packed itself. */
export async function createArchive(directory: Location, to: Location): Promise<void> {
  const format = FORMATS.find(({ ending }) => ending.test(to.path.name))
  if (!format) {
    throw new InputError(
      `The name ${quote(to.path.name)} does not say which archive to make. End it in .zip, .tar, .tar.gz or .tgz.`,
    )
  }
  const { kind } = await statsOf(directory)
  if (kind !== 'directory') {
    throw fsError('ENOTDIR', 'archive', directory.path, `it is ${KIND_NAMES[kind]}, not a directory`)
  }
  const replaced = await to.fs.lstat(to.path)
  if (replaced?.kind === 'directory') throw notAFile('directory', 'archive', to.path)
  const sources = await gather(directory, replaced && to, format)
  const write = await format.load()
  await AllOrNothing.on(to.fs, async (changes) => {
    await changes.ensureDirectory(to.path.parent)
    if (replaced) await changes.setAside(to.path, replaced)
    await changes.create(to.path, async () => {
      const output = new Output(to)
      await write(sources, output)
      await output.flush()
    })
  })
}

async function gather(directory: Location, old: Location | undefined, format: Format): Promise<Source[]> {
  const sources: Source[] = []
  const firstNames = new Map<string, string>()
  for await (const entry of walk(directory)) {
    if (old && (await isSame(entry, old))) continue
    const { fs, path } = entry
    const name = nameFor(entry)
    const { kind, size, mode, mtimeMs, dev, ino, nlink = 1 } = await statsOf(entry, { follow: false })
    const target = kind === 'symlink' ? await fs.readLink(path) : ''
    if (!name.isWellFormed() || !target.isWellFormed()) {
      throw fsError('EINVAL', 'archive', path, 'a name that is not UTF-8 cannot be archived')
    }
    const common = { name, mode, mtimeMs }
    const first = firstNames.get(`${dev}:${ino}`)
    if (kind === 'directory') sources.push({ ...common, kind })
    else if (kind === 'symlink') sources.push({ ...common, kind, target })
    else if (kind !== 'file') throw notAFile(kind, 'archive', path)
    else if (first !== undefined) sources.push({ ...common, kind: 'hard link', target: first })
    else {
      if (format.hasHardLinks && nlink > 1 && Number.isSafeInteger(ino)) firstNames.set(`${dev}:${ino}`, name)
      sources.push({ ...common, kind, content: { fs, path, size } })
    }
  }
  return sources
}

/** Stores `a:b` as `./a:b`, so that no reader takes it for a path on the drive `a`. */
function nameFor({ relative, path }: WalkEntry): string {
  if (!howItEscapes(relative)) return relative
  if (!howItEscapes(`./${relative}`)) return `./${relative}`
  throw fsError('EINVAL', 'archive', path, 'a name with ".." beside a backslash cannot be archived')
}

async function isSame(entry: WalkEntry, other: Location): Promise<boolean> {
  if (fold(entry.name) !== fold(other.path.name)) return false
  // Where letter case is ignored, only the real path gives the name as the disk spells it.
  const locate = entry.kind === 'file' && other.fs.looseNames ? storageOfTarget : storageOf
  return holds(await locate(other), await locate(entry))
}
