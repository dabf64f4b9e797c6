import { fsError } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { BucketApi } from './bucket-api.js'
import type { BucketState } from './bucket-state.js'
import { Contents } from './contents.js'
import { Directories } from './directories.js'
import { namesOf, type Names } from './names.js'
import { Objects } from './objects.js'
import type { StoredObject } from './stored-object.js'

/** What is at a path. A bucket can hold an object and a directory of the same name. */
interface Found {
  readonly object: StoredObject | undefined
  /** The directory's prefix, if there is a directory at the path. */
  readonly directory: string | undefined
}

/** The objects beneath one prefix, found by path. */
export class Bucket {
  readonly api: BucketApi
  readonly objects: Objects
  readonly contents: Contents
  readonly directories: Directories
  readonly #root: string

  constructor(api: BucketApi, root: string, state: BucketState) {
    this.api = api
    this.objects = new Objects(api, state.batch)
    this.contents = new Contents(api, this.objects, state)
    this.directories = new Directories(api, this.objects, root, state)
    this.#root = root
  }

  namesOf(path: AbsolutePath): Names {
    return namesOf(this.#root, path)
  }

  async find(path: AbsolutePath): Promise<Found> {
    const { object: name, prefix } = this.namesOf(path)
    const [object, isDirectory] = await Promise.all([
      name === undefined ? undefined : this.objects.describe(name),
      // Only a listing notices a missing bucket, so one is made even where no directory can be.
      this.directories.has(prefix ?? this.#root),
    ])
    return { object, directory: isDirectory ? prefix : undefined }
  }

  /** As `find`, for an operation that cannot choose between an object and a directory. */
  async findOne(operation: string, path: AbsolutePath): Promise<Found> {
    const found = await this.find(path)
    if (!found.object || found.directory === undefined) return found
    throw fsError('EINVAL', operation, path, 'this name is both an object and a prefix of other objects')
  }

  async file(operation: string, path: AbsolutePath): Promise<StoredObject> {
    const { object, directory } = await this.find(path)
    if (object) return object
    throw directory === undefined ? await this.absence(operation, path) : fsError('EISDIR', operation, path)
  }

  /** The error for a path at which nothing is. */
  async absence(operation: string, path: AbsolutePath): Promise<Error> {
    for (let above = path.parent; above.name !== ''; above = above.parent) {
      const { object, directory } = await this.find(above)
      if (directory !== undefined) break
      if (object) return fsError('ENOTDIR', operation, path)
    }
    return fsError('ENOENT', operation, path)
  }

  /** The object name for a new entry. Throws if its parent directory is missing. */
  async nameForNew(operation: string, path: AbsolutePath, as: keyof Names): Promise<string> {
    const name = this.namesOf(path)[as]
    if (name === undefined) {
      const rule = 'the name of an object is at most 1024 bytes of UTF-8, with no line break'
      throw fsError('EINVAL', operation, path, rule)
    }
    const parent = this.#parentOf(path)
    if (parent === this.#root || (await this.directories.has(parent))) return name
    throw await this.absence(operation, path)
  }

  #parentOf(path: AbsolutePath): string {
    return this.namesOf(path.parent).prefix ?? this.#root
  }
}
