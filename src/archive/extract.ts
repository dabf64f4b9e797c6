import { concurrencyOf, type FileStats, type FileSystem, type Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { realTarget } from '../fs/real-paths.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isPlainName } from '../path/flavor.js'
import { each } from '../support/each.js'
import { ignoring } from '../support/errors.js'
import { quote } from '../text/show.js'
import { fold } from '../text/spelling.js'
import { AllOrNothing } from './all-or-nothing.js'
import type { Directory, Leaf, Member } from './arrange.js'
import { badEntry, Refusal, type Attributes } from './entry.js'
import { limitsFrom, type ArchiveLimits } from './limits.js'
import { readArchive } from './read-archive.js'

/** Unpacks an archive into a directory, keeping its other files. On any failure, nothing is changed. */
export async function extract(archive: Location, to: Location, given?: ArchiveLimits): Promise<void> {
  const limits = limitsFrom(given)
  try {
    const top = readArchive(await archive.fs.readFile(archive.path), archive.path.name, limits)
    const extraction = new Extraction(to.fs, await realTarget(to.fs, to.path))
    await extraction.survey(top)
    await AllOrNothing.on(to.fs, (changes) => extraction.write(top, changes))
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    throw new Error(
      `Cannot extract ${quote(archive.path.toString())}: ${error.message}. Nothing was changed.`,
    )
  }
}

interface Place {
  /** A real path, so a write to it goes through no link. */
  readonly path: AbsolutePath
  readonly existing: FileStats | undefined
}

/** A directory of the archive, and its real path in the target. */
type Visit = readonly [Directory, AbsolutePath]

class Extraction {
  readonly #fs: FileSystem
  readonly #root: AbsolutePath
  readonly #written = new Set<string>()
  readonly #firstNames = new Map<Leaf, Promise<AbsolutePath>>()

  constructor(fs: FileSystem, root: AbsolutePath) {
    this.#fs = fs
    this.#root = root
  }

  /** Finds what is in the way before anything is written. */
  async survey(top: Directory): Promise<void> {
    const visits: Visit[] = (await this.#fs.stat(this.#root))?.kind === 'directory' ? [[top, this.#root]] : []
    for (const visit of visits) {
      await each([...visit[0].children], concurrencyOf(this.#fs), async ([name, member]) => {
        const { path, existing } = await this.#place(visit, name, member)
        if (existing && member.kind === 'directory') visits.push([member, path])
      })
    }
  }

  /** Resolves each path again, because an earlier entry may have changed where a symlink leads. */
  async write(top: Directory, changes: AllOrNothing): Promise<void> {
    const fs = this.#fs
    const visits: Visit[] = [[top, this.#root]]
    const made: Visit[] = (await fs.lstat(this.#root)) ? [] : [...visits]
    await changes.ensureDirectory(this.#root)
    for (const visit of visits) {
      await each([...visit[0].children], concurrencyOf(fs), async ([name, member]) => {
        const place = await this.#place(visit, name, member)
        if (member.kind !== 'directory') return this.#writeLeaf(member, place, changes)
        visits.push([member, place.path])
        if (place.existing) return
        await changes.create(place.path, () => fs.mkdir(place.path))
        made.push([member, place.path])
      })
    }
    // Directories come last, deepest first, because a mode may forbid writing and each new entry changes the time.
    for (const [{ attributes }, path] of made.toReversed()) {
      await this.#setTime(path, attributes)
      if (attributes.mode !== undefined) await fs.chmod(path, attributes.mode).catch(ignoring('ENOTSUP'))
    }
  }

  async #place([{ prefix }, directory]: Visit, name: string, member: Member): Promise<Place> {
    const fs = this.#fs
    const refuse = (problem: string): Refusal => badEntry(prefix + name, problem)
    // On Windows, what follows a colon names a hidden stream of the file.
    if (!isPlainName(name, fs.flavor) || (fs.flavor === 'win32' && name.includes(':'))) {
      throw refuse('has a name that Windows does not allow')
    }
    let path = directory.child(name)
    let existing = await fs.lstat(path)
    if (existing?.kind === 'symlink' && member.kind === 'directory') {
      const link = quote(path.toString())
      path = await realTarget(fs, path)
      if (!this.#root.contains(path))
        throw refuse(`would land outside the target, through the symlink ${link}`)
      existing = await fs.lstat(path)
      if (!existing) throw refuse(`is a directory, and the target has a dangling symlink there`)
    }
    if (existing && (existing.kind === 'directory') !== (member.kind === 'directory')) {
      throw refuse(`is ${KIND_NAMES[member.kind]}, and the target has ${KIND_NAMES[existing.kind]} there`)
    }
    return { path, existing }
  }

  async #writeLeaf(leaf: Leaf, { path, existing }: Place, changes: AllOrNothing): Promise<void> {
    const key = this.#fs.looseNames ? fold(path.toString()) : path.toString()
    if (existing && this.#written.has(key))
      throw badEntry(leaf.name, 'lands on the same path as another entry')
    this.#written.add(key)
    if (existing) await changes.setAside(path, existing)
    await changes.create(path, async () => {
      const first = this.#firstNames.get(leaf)
      if (first) return this.#fs.link(await first, path)
      const making = this.#make(leaf, path)
      this.#firstNames.set(leaf, making)
      await making
    })
  }

  async #make(leaf: Leaf, path: AbsolutePath): Promise<AbsolutePath> {
    if (leaf.kind === 'symlink') await this.#fs.symlink(leaf.target, path)
    else await this.#fs.writeFile(path, leaf.content, { mode: leaf.mode, exclusive: true })
    await this.#setTime(path, leaf)
    return path
  }

  async #setTime(path: AbsolutePath, { mtimeMs }: Attributes): Promise<void> {
    if (mtimeMs !== undefined) await this.#fs.setTimes(path, mtimeMs, mtimeMs).catch(ignoring('ENOTSUP'))
  }
}
