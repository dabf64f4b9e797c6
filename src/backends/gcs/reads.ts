import type { FileStats, Operations, READ_OPERATIONS } from '../../fs/file-system.js'
import { fsError } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import type { Bucket } from './bucket.js'
import { entriesIn } from './names.js'
import { isCompressed } from './stored-object.js'

type Reads = Pick<Operations, (typeof READ_OPERATIONS)[number]>

export function readsOf(bucket: Bucket): Reads {
  const { api, objects, contents } = bucket

  async function stat(path: AbsolutePath): Promise<FileStats | undefined> {
    const { object, directory } = await bucket.findOne('stat', path)
    if (!object) return directory === undefined ? undefined : { kind: 'directory', size: 0 }
    // Each write makes a new object, whereas `updated` also moves when only its metadata changes.
    const mtimeMs = Date.parse(object.timeCreated ?? '')
    return { kind: 'file', size: await contents.sizeOf(object), ...(mtimeMs >= 0 && { mtimeMs }) }
  }

  async function existing(operation: string, path: AbsolutePath): Promise<AbsolutePath> {
    const { object, directory } = await bucket.find(path)
    if (!object && directory === undefined) throw await bucket.absence(operation, path)
    return path
  }

  async function range(path: AbsolutePath, start: number, length: number): Promise<Buffer> {
    const name = bucket.namesOf(path).object
    const direct = name !== undefined && length > 0 && (await api.downloadRange(name, start, length))
    if (direct) return direct
    const object = await bucket.file('read', path)
    if (length === 0 || (!isCompressed(object) && start >= Number(object.size))) return Buffer.alloc(0)
    return (await contents.read(object)).subarray(start, start + length)
  }

  return {
    stat,
    lstat: stat,
    realpath: (path) => existing('realpath', path),
    readFile: async (path) => Buffer.from(await contents.read(await bucket.file('read', path))),
    readInto: async (path, buffer, position) => (await range(path, position, buffer.length)).copy(buffer),
    async readLink(path) {
      throw fsError('EINVAL', 'readlink', await existing('readlink', path), 'it is not a symlink')
    },
    async list(path) {
      const { prefix } = bucket.namesOf(path)
      if (prefix !== undefined) {
        const listing = await objects.list(prefix)
        if (listing.items.length + listing.prefixes.length > 0) return entriesIn(prefix, listing)
      }
      const { object, directory } = await bucket.find(path)
      if (directory !== undefined) return entriesIn(directory, await objects.list(directory))
      throw object ? fsError('ENOTDIR', 'list', path) : await bucket.absence('list', path)
    },
  }
}
