import type { Operations } from '../../fs/file-system.js'
import { fsError } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { each } from '../../support/each.js'
import { asBuffer } from '../../text/decode.js'
import { NO_OBJECT } from './bucket-api.js'
import type { Bucket } from './bucket.js'
import { CONCURRENCY } from './connection.js'
import { directoryOf } from './known.js'
import { entriesIn } from './names.js'
import type { StoredObject } from './stored-object.js'

type Writes = Pick<Operations, 'writeFile' | 'appendFile' | 'mkdir' | 'rmdir' | 'unlink' | 'rename'>

/** Each of these must run within a batch, which sets the markers of the directories that they change. */
export function writesOf(bucket: Bucket): Writes {
  const { api, objects, contents, directories } = bucket

  /** The object that a write to `path` replaces. */
  async function occupant(operation: string, path: AbsolutePath): Promise<StoredObject | undefined> {
    const { object, directory } = await bucket.findOne(operation, path)
    if (directory !== undefined) throw fsError('EISDIR', operation, path)
    return object
  }

  async function assertVacant(operation: string, path: AbsolutePath): Promise<void> {
    const { object, directory } = await bucket.find(path)
    if (object || directory !== undefined) throw fsError('EEXIST', operation, path)
  }

  async function create(path: AbsolutePath, bytes: Uint8Array, exclusive: boolean): Promise<void> {
    const name = await bucket.nameForNew('write', path, 'object')
    directories.keep(directoryOf(name))
    if (!(await contents.write(name, asBuffer(bytes), undefined, exclusive ? NO_OBJECT : undefined)))
      throw fsError('EEXIST', 'write', path)
  }

  function remove(object: StoredObject): Promise<void> {
    directories.keep(directoryOf(object.name))
    return contents.remove(object)
  }

  async function mkdir(path: AbsolutePath): Promise<void> {
    await assertVacant('mkdir', path)
    const prefix = await bucket.nameForNew('mkdir', path, 'prefix')
    if (!directories.make(prefix)) throw fsError('EEXIST', 'mkdir', path)
  }

  async function rmdir(path: AbsolutePath): Promise<void> {
    const { object, directory } = await bucket.find(path)
    if (directory === undefined)
      throw object ? fsError('ENOTDIR', 'rmdir', path) : await bucket.absence('rmdir', path)
    if (path.name === '') throw fsError('EBUSY', 'rmdir', path)
    if (!(await directories.remove(directory))) throw fsError('ENOTEMPTY', 'rmdir', path)
  }

  async function moveObject(object: StoredObject, to: AbsolutePath): Promise<void> {
    const replaced = await occupant('rename', to)
    const name = await bucket.nameForNew('rename', to, 'object')
    directories.keep(directoryOf(name))
    await contents.copy(object, name, replaced)
    await remove(object)
  }

  /** Copies each entry before removing it, so a failure loses nothing. Directory markers are not copied. */
  async function moveDirectory(prefix: string, from: AbsolutePath, to: AbsolutePath): Promise<void> {
    const { object, directory } = await bucket.findOne('rename', to)
    if (object) throw fsError('ENOTDIR', 'rename', to)
    if (directory === undefined) await mkdir(to)
    else if (!(await directories.isEmpty(directory))) throw fsError('ENOTEMPTY', 'rename', to)
    await each(entriesIn(prefix, await objects.list(prefix)), CONCURRENCY, ({ name }) =>
      rename(from.child(name), to.child(name)),
    )
    await rmdir(from)
  }

  async function rename(from: AbsolutePath, to: AbsolutePath): Promise<void> {
    const { object, directory } = await bucket.findOne('rename', from)
    if (!object && directory === undefined) throw await bucket.absence('rename', from)
    const [source, target] = [bucket.namesOf(from), bucket.namesOf(to)]
    if (object) return source.object === target.object ? undefined : moveObject(object, to)
    if (directory === undefined || directory === target.prefix) return
    if (target.prefix?.startsWith(directory)) throw fsError('EINVAL', 'rename', to)
    await moveDirectory(directory, from, to)
  }

  return {
    mkdir,
    rmdir,
    rename,
    async writeFile(path, bytes, { exclusive = false } = {}) {
      const old = await (exclusive ? assertVacant('write', path) : occupant('write', path))
      if (old) await contents.write(old.name, asBuffer(bytes), old)
      else await create(path, bytes, exclusive)
    },
    async appendFile(path, bytes) {
      const old = await occupant('append', path)
      if (!old) return create(path, bytes, true)
      const content = Buffer.concat([await contents.read(old), bytes])
      if (!(await contents.write(old.name, content, old, old.generation))) throw api.changed(old.name)
    },
    unlink: async (path) => remove(await bucket.file('unlink', path)),
  }
}
