import type { ArchiveLimits } from '../archive/limits.js'
import { toFileSystem, type FileSystemLike } from '../backends/to-file-system.js'
import { firstDifference, hashOf } from '../fs/chunks.js'
import { copy, move } from '../fs/copy.js'
import type { EntryKind, FileStats, FileSystem } from '../fs/file-system.js'
import { findMatches } from '../fs/find.js'
import { fsError, notAFile } from '../fs/fs-error.js'
import { makeDirectories, withParents } from '../fs/make-directories.js'
import { remove } from '../fs/remove.js'
import { mtimeIn, statsOf } from '../fs/stats.js'
import { assertWalkOptions, byName, walk } from '../fs/walk.js'
import { AbsolutePath } from '../path/absolute-path.js'
import type { RelativeInput } from '../path/path-value.js'
import type { RelativePath } from '../path/relative-path.js'
import { codeOf, InputError, messageOf } from '../support/errors.js'
import { asBuffer, decodeText } from '../text/decode.js'
import { parseRows } from '../text/rows.js'
import { quote } from '../text/show.js'

export interface WalkOptions {
  /** How many levels to go down: 1 gives the directory's own entries. */
  readonly depth?: number
  /** A directory comes before what it holds (`pre`, the default), after it (`post`), or level by level. */
  readonly order?: 'pre' | 'post' | 'breadth'
  /** A loop is an error. */
  readonly followLinks?: boolean
  readonly kinds?: readonly EntryKind[]
  /** In bytes. With either bound, only files are given. */
  readonly minSize?: number
  readonly maxSize?: number
  /** Leaves out an entry and everything beneath it. */
  readonly skip?: (path: FsPath, kind: EntryKind) => boolean
}

/** Another path: on any filesystem as an `FsPath`, or else on the same one. Text must be absolute. */
type OtherPath = FsPath | AbsolutePath | string

/** A path on a filesystem. Writing makes the directories above. */
export class FsPath {
  readonly fs: FileSystem
  readonly path: AbsolutePath

  constructor(fs: FileSystemLike, path: AbsolutePath | string) {
    this.fs = toFileSystem(fs)
    this.path = path instanceof AbsolutePath ? path : AbsolutePath.parse(path, this.fs.flavor)
    if (this.path.flavor !== this.fs.flavor) {
      throw new InputError(`${this.fs.name} takes ${this.fs.flavor} paths, and ${this.#quoted} is not one.`)
    }
  }

  get name(): string {
    return this.path.name
  }

  get stem(): string {
    return this.path.stem
  }

  get suffix(): string {
    return this.path.suffix
  }

  get suffixes(): string[] {
    return this.path.suffixes
  }

  get parts(): string[] {
    return this.path.parts
  }

  get parent(): FsPath {
    return this.#at(this.path.parent)
  }

  join(...paths: RelativeInput[]): FsPath {
    return this.#at(this.path.join(...paths))
  }

  joinInside(...paths: RelativeInput[]): FsPath {
    return this.#at(this.path.joinInside(...paths))
  }

  withName(name: string): FsPath {
    return this.#at(this.path.withName(name))
  }

  withStem(stem: string): FsPath {
    return this.#at(this.path.withStem(stem))
  }

  withSuffix(suffix: string): FsPath {
    return this.#at(this.path.withSuffix(suffix))
  }

  relativeTo(base: OtherPath): RelativePath {
    return this.path.relativeTo(this.#at(base).path)
  }

  contains(other: OtherPath): boolean {
    const { fs, path } = this.#at(other)
    return fs === this.fs && this.path.contains(path)
  }

  equals(other: OtherPath): boolean {
    const { fs, path } = this.#at(other)
    return fs === this.fs && this.path.equals(path)
  }

  toString(): string {
    return this.path.toString()
  }

  toJSON(): string {
    return this.path.toString()
  }

  /** Follows links, so a dangling one does not exist. A path that cannot be inspected is an error. */
  async exists(): Promise<boolean> {
    return (await this.fs.stat(this.path)) !== undefined
  }

  async isFile(): Promise<boolean> {
    return (await this.fs.stat(this.path))?.kind === 'file'
  }

  async isDirectory(): Promise<boolean> {
    return (await this.fs.stat(this.path))?.kind === 'directory'
  }

  async isSymlink(): Promise<boolean> {
    return (await this.fs.lstat(this.path))?.kind === 'symlink'
  }

  /** A file without bytes or a directory without entries. A missing path is an error. */
  async isEmpty(): Promise<boolean> {
    if ((await this.stat()).kind === 'directory') return (await this.fs.list(this.path)).length === 0
    return (await this.fs.readInto(this.path, new Uint8Array(1), 0)) === 0
  }

  stat(): Promise<FileStats> {
    return statsOf(this)
  }

  lstat(): Promise<FileStats> {
    return statsOf(this, { follow: false })
  }

  readLink(): Promise<string> {
    return this.fs.readLink(this.path)
  }

  async realpath(): Promise<FsPath> {
    return this.#at(await this.fs.realpath(this.path))
  }

  /** In hexadecimal, by any algorithm of `node:crypto`. */
  hash(algorithm = 'sha256'): Promise<string> {
    return hashOf(this, algorithm)
  }

  async sameContentAs(other: OtherPath): Promise<boolean> {
    return (await firstDifference(this, this.#at(other))) === undefined
  }

  async readBytes(): Promise<Buffer> {
    return asBuffer(await this.fs.readFile(this.path))
  }

  /** UTF-8, or UTF-16 with a byte order mark. The mark is dropped; line ends stay as they are. */
  readText(): Promise<string> {
    return this.#parse((text) => text)
  }

  /** Without their ends, whether those are LF or CRLF. */
  readLines(): Promise<string[]> {
    return this.#parse((text) => (text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/)))
  }

  readJson(): Promise<unknown> {
    return this.#parse((text): unknown => JSON.parse(text), 'is not valid JSON: ')
  }

  /** CSV or TSV, with the header as the first row. The separator is found unless given. */
  readRows({ separator }: { readonly separator?: string } = {}): Promise<string[][]> {
    return this.#parse((text) => parseRows(text, { separator }))
  }

  writeBytes(bytes: Uint8Array): Promise<void> {
    return withParents(this.fs, this.path, () => this.fs.writeFile(this.path, bytes))
  }

  async writeText(text: string): Promise<void> {
    await this.writeBytes(Buffer.from(text))
  }

  /** Indented by two spaces, with a final newline. */
  async writeJson(value: unknown): Promise<void> {
    const json = JSON.stringify(value, undefined, 2) as string | undefined
    if (json === undefined) throw new InputError(`Cannot write ${typeof value} as JSON to ${this.#quoted}.`)
    await this.writeText(`${json}\n`)
  }

  appendText(text: string): Promise<void> {
    return withParents(this.fs, this.path, () => this.fs.appendFile(this.path, Buffer.from(text)))
  }

  /** Makes an empty file, or sets the times of what is there to now. */
  async touch(): Promise<void> {
    await ((await this.exists()) ? this.setTimes(new Date()) : this.appendText(''))
  }

  mkdir(): Promise<void> {
    return makeDirectories(this.fs, this.path)
  }

  /** Makes this path a symlink. The target is stored as given. */
  async symlinkTo(target: OtherPath | RelativePath): Promise<void> {
    const text = target.toString()
    if (text === '') throw new InputError(`The symlink ${this.#quoted} needs a target.`)
    await withParents(this.fs, this.path, () => this.fs.symlink(text, this.path))
  }

  /** Makes this path another name for an existing file. */
  async hardLinkTo(existing: OtherPath): Promise<void> {
    const target = await this.#at(existing).realpath()
    if (target.fs !== this.fs) throw fsError('EXDEV', 'link', this.path)
    const { kind } = await target.stat()
    if (kind === 'directory') throw notAFile(kind, 'link', target.path)
    await withParents(this.fs, this.path, () => this.fs.link(target.path, this.path))
  }

  async chmod(mode: number): Promise<void> {
    if (!Number.isInteger(mode) || mode < 0 || mode > 0o7777) {
      throw new InputError(`${JSON.stringify(mode)} is not a mode. Give a number from 0 to 0o7777.`)
    }
    await this.fs.chmod(this.path, mode)
  }

  chown(uid: number, gid: number): Promise<void> {
    return this.fs.chown(this.path, uid, gid)
  }

  /** Takes dates or milliseconds since 1970, and follows links. One time stands for both. */
  async setTimes(accessed: Date | number, modified = accessed): Promise<void> {
    const [atime, mtime] = [Number(accessed), Number(modified)]
    if (!Number.isFinite(atime + mtime))
      throw new InputError(`The time for ${this.#quoted} is not a valid date.`)
    await this.fs.setTimes(await this.fs.realpath(this.path), atime, mtime)
  }

  /** `destination` is the new path: a file there is replaced, a directory is an error. */
  async copyTo(destination: OtherPath): Promise<void> {
    await copy(this, this.#at(destination))
  }

  async moveTo(destination: OtherPath): Promise<void> {
    await move(this, this.#at(destination))
  }

  /** Unpacks this zip, tar or tar.gz into a directory, beside what is there. A failure changes nothing. */
  async extractTo(directory: OtherPath, limits?: ArchiveLimits): Promise<void> {
    const { extract } = await import('../archive/extract.js')
    await extract(this, this.#at(directory), limits)
  }

  /** Packs what this directory holds. The name gives the format: `.zip`, `.tar`, `.tar.gz` or `.tgz`. */
  async archiveTo(archive: OtherPath): Promise<void> {
    const { createArchive } = await import('../archive/create-archive.js')
    await createArchive(this, this.#at(archive))
  }

  /** Removes whatever is there, if anything, and never follows a link. */
  remove(): Promise<void> {
    return remove(this.fs, this.path)
  }

  /** Sorted by name. */
  async list(): Promise<FsPath[]> {
    return (await this.fs.list(this.path)).toSorted(byName).map(({ name }) => this.#at(this.path.child(name)))
  }

  /** What matches beneath this directory, sorted. As in .gitignore, a bare name matches at any depth. */
  async glob(pattern: string): Promise<FsPath[]> {
    return (await findMatches(this, pattern)).map(({ path }) => this.#at(path))
  }

  /** The most recently modified file that matches, if any does. */
  async latest(pattern = '*'): Promise<FsPath | undefined> {
    let newest: { path: FsPath; mtime: number } | undefined
    for (const path of await this.glob(pattern)) {
      const stats = await path.lstat()
      if (stats.kind !== 'file') continue
      const mtime = mtimeIn(stats, path)
      if (!newest || mtime >= newest.mtime) newest = { path, mtime }
    }
    return newest?.path
  }

  /** Everything beneath this directory, in name order. */
  async *walk(options: WalkOptions = {}): AsyncGenerator<FsPath, void, undefined> {
    assertWalkOptions(options)
    const { kinds, minSize, maxSize, skip } = options
    const entries = walk(this, { ...options, skip: skip && (({ path, kind }) => skip(this.#at(path), kind)) })
    for await (const entry of entries) {
      if (kinds && !kinds.includes(entry.kind)) continue
      if (minSize !== undefined || maxSize !== undefined) {
        const size = entry.kind === 'file' ? (await statsOf(entry)).size : -1
        if (size < (minSize ?? 0) || size > (maxSize ?? Infinity)) continue
      }
      yield this.#at(entry.path)
    }
  }

  get #quoted(): string {
    return quote(this.toString())
  }

  #at(path: OtherPath): FsPath {
    return path instanceof FsPath ? path : new FsPath(this.fs, path)
  }

  async #parse<Result>(parse: (text: string) => Result, syntaxProblem = ''): Promise<Result> {
    const bytes = await this.readBytes()
    try {
      return parse(decodeText(bytes))
    } catch (error) {
      if (codeOf(error)) throw error
      const problem = (error instanceof SyntaxError ? syntaxProblem : '') + messageOf(error)
      throw new Error(`${this.#quoted} ${problem}`, { cause: error })
    }
  }
}
