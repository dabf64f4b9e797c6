import { NO_OBJECT, type BucketApi } from './bucket-api.js'
import type { Displaced, Marker } from './displaced.js'
import { attributesOf, type StoredObject } from './stored-object.js'

const PLACEHOLDER: Marker = {
  bytes: Buffer.alloc(0),
  attributes: { contentType: 'application/x-directory', metadata: { 'cucumber-fs': 'placeholder' } },
}

/**
 * A directory is a prefix, ending in `/`, that some object has. An empty one needs a marker: an object with
 * the prefix for its name. Our markers are labelled as placeholders and go when the directory gains an
 * entry, so undoing a change also undoes its markers. Anyone else's stay until the directory is removed.
 */
export class Directories {
  readonly #api: BucketApi
  readonly #root: string
  /** One item for each change under way. Until it is settled, the bucket may show no such directory. */
  readonly #changing: string[] = []
  readonly #running = new Map<string, Promise<void>>()
  readonly #queued = new Map<string, Promise<void>>()
  readonly #removed: Displaced['markers']

  constructor(api: BucketApi, root: string, { markers }: Displaced) {
    this.#api = api
    this.#removed = markers
    this.#root = root
  }

  /** Even for the root it asks, so that a missing bucket is noticed. */
  async has(prefix: string): Promise<boolean> {
    const isChanging = (): boolean => this.#changing.some((other) => other.startsWith(prefix))
    const wasChanging = isChanging()
    const { items, prefixes } = await this.#api.list(prefix, 1)
    return items.length + prefixes.length > 0 || prefix === this.#root || wasChanging || isChanging()
  }

  async isEmpty(prefix: string): Promise<boolean> {
    return (await this.#survey(prefix)).isEmpty
  }

  /** False if someone else made it first. */
  async make(prefix: string): Promise<boolean> {
    const { bytes, attributes } = this.#removed.get(prefix) ?? PLACEHOLDER
    const isMade = await this.#api.upload(prefix, bytes, attributes, NO_OBJECT)
    this.#removed.delete(prefix)
    return isMade
  }

  /** False if it is not empty. */
  async remove(prefix: string): Promise<boolean> {
    const { marker, isEmpty } = await this.#survey(prefix)
    if (!isEmpty || !marker) return isEmpty
    if (!isPlaceholder(marker)) {
      const bytes = Number(marker.size) === 0 ? Buffer.alloc(0) : await this.#api.download(marker)
      this.#removed.set(prefix, { bytes, attributes: attributesOf(marker) })
    }
    if (!(await this.#api.delete(marker))) throw this.#api.changed(prefix)
    return true
  }

  /** Runs what adds an entry to a directory or takes one away, then adds or removes its placeholder. */
  async change(prefix: string, action: () => Promise<void>): Promise<void> {
    if (prefix === this.#root) return action()
    this.#changing.push(prefix)
    try {
      await action()
      await this.#settleInTurn(prefix)
    } finally {
      this.#changing.splice(this.#changing.indexOf(prefix), 1)
    }
  }

  /** One at a time for a directory, and all who wait share the next. */
  #settleInTurn(prefix: string): Promise<void> {
    const start = async (): Promise<void> => {
      await this.#running.get(prefix)?.catch(() => undefined)
      this.#queued.delete(prefix)
      const running = this.#settle(prefix)
      this.#running.set(prefix, running)
      await running.finally(() => this.#running.get(prefix) === running && this.#running.delete(prefix))
    }
    const turn = this.#queued.get(prefix) ?? start()
    this.#queued.set(prefix, turn)
    return turn
  }

  async #settle(prefix: string): Promise<void> {
    const { marker, isEmpty } = await this.#survey(prefix)
    if (!marker && (isEmpty || this.#removed.has(prefix))) await this.make(prefix)
    else if (marker && !isEmpty && isPlaceholder(marker)) await this.#api.delete(marker)
  }

  /** A marker sorts before all else in its directory, so two entries tell. */
  async #survey(prefix: string): Promise<{ marker: StoredObject | undefined; isEmpty: boolean }> {
    const holdsChange = (): boolean =>
      this.#changing.some((other) => other !== prefix && other.startsWith(prefix))
    const heldChange = holdsChange()
    const { items, prefixes } = await this.#api.list(prefix, 2)
    const marker = items.find(({ name }) => name === prefix)
    return {
      marker,
      isEmpty: items.length + prefixes.length === (marker ? 1 : 0) && !heldChange && !holdsChange(),
    }
  }
}

function isPlaceholder({ metadata }: StoredObject): boolean {
  return metadata?.['cucumber-fs'] === 'placeholder'
}
