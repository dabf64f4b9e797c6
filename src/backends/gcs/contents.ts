import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import { lookup } from 'mrmime'
import type { BucketApi } from './bucket-api.js'
import type { BucketState, Former } from './bucket-state.js'
import type { Objects } from './objects.js'
import { attributesOf, isCompressed, type StoredObject } from './stored-object.js'

/**
 * Reads and writes objects as files. The undo journal saves only bytes, so this remembers the rest of each
 * object that it replaces or removes, and gives it back when the same content returns to the same name.
 */
export class Contents {
  readonly #api: BucketApi
  readonly #objects: Objects
  readonly #formers: BucketState['formerObjects']
  /** Callers read piece by piece, but a compressed object must be downloaded whole, so the last one is kept. */
  #latest: { readonly version: string; readonly stored: Buffer; readonly content: Buffer } | undefined

  constructor(api: BucketApi, objects: Objects, { formerObjects }: BucketState) {
    this.#api = api
    this.#objects = objects
    this.#formers = formerObjects
  }

  /** The buffer may be shared, so the caller must not change it. */
  async read(object: StoredObject): Promise<Buffer> {
    return isCompressed(object) ? (await this.#expand(object)).content : this.#api.download(object)
  }

  async sizeOf(object: StoredObject): Promise<number> {
    return isCompressed(object) ? (await this.read(object)).length : Number(object.size)
  }

  /** Keeps the attributes of `old`. False if the object there is not of the generation `replacing`. */
  async write(
    name: string,
    content: Buffer,
    old: StoredObject | undefined,
    replacing?: string,
  ): Promise<boolean> {
    if (old) await this.#remember(old)
    const former = this.#formers.get(`${content.length} ${name}`)?.get(this.#crcOf(content))
    const attributes = former?.attributes ?? (old ? attributesOf(old) : { contentType: contentTypeOf(name) })
    const stored = former?.stored ?? (isCompressed(attributes) ? await promisify(gzip)(content) : content)
    return this.#objects.upload(name, stored, attributes, replacing)
  }

  async copy(object: StoredObject, to: string, old: StoredObject | undefined): Promise<void> {
    if (old) await this.#remember(old)
    const { size, crc32c } = await this.#identify(object)
    if (this.#formers.get(`${size} ${to}`)?.has(crc32c))
      await this.write(to, await this.read(object), undefined)
    else await this.#objects.copy(object, to, attributesOf(object))
  }

  async remove(object: StoredObject): Promise<void> {
    await this.#remember(object)
    if (!(await this.#objects.delete(object))) throw this.#api.changed(object.name)
  }

  async #remember(object: StoredObject): Promise<void> {
    const { size, crc32c, stored } = await this.#identify(object)
    const key = `${size} ${object.name}`
    const versions = this.#formers.get(key) ?? new Map<string | undefined, Former>()
    this.#formers.set(key, versions.set(crc32c, { attributes: attributesOf(object), stored }))
  }

  async #identify(object: StoredObject): Promise<{ size: number; crc32c?: string; stored?: Buffer }> {
    if (!isCompressed(object)) return { size: Number(object.size), crc32c: object.crc32c }
    const { stored, content } = await this.#expand(object)
    return { size: content.length, crc32c: this.#crcOf(content), stored }
  }

  #crcOf(content: Buffer): string {
    const crc = this.#api.connection.newCrc()
    crc.update(content)
    return crc.toString()
  }

  async #expand(object: StoredObject): Promise<{ stored: Buffer; content: Buffer }> {
    const version = `${object.generation} ${object.name}`
    if (this.#latest?.version === version) return this.#latest
    const stored = await this.#api.download(object)
    // Bytes that are wrongly labelled as gzip are read as they are, so that they can be checked and removed.
    const content = await promisify(gunzip)(stored).catch(() => stored)
    this.#latest = { version, stored, content }
    return this.#latest
  }
}

function contentTypeOf(name: string): string {
  const type: unknown = /\.[^./]+$/.test(name) && lookup(name)
  return typeof type === 'string' ? type : 'application/octet-stream'
}
