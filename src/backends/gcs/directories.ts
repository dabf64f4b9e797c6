import type { Batch } from './batch.js'
import { NO_OBJECT, type BucketApi } from './bucket-api.js'
import type { BucketState, Marker } from './bucket-state.js'
import { parentOf } from './known.js'
import type { Objects } from './objects.js'
import { attributesOf, type StoredObject } from './stored-object.js'

const PLACEHOLDER: Marker = {
  bytes: Buffer.alloc(0),
  attributes: { contentType: 'application/x-directory', metadata: { 'cucumber-fs': 'placeholder' } },
}

/**
 * A directory is a prefix, ending in `/`, that some object has. An empty one needs a marker: an object with
 * the prefix for its name. Our markers are tagged as placeholders and go when the directory gains an entry,
 * so undoing a change also undoes its markers. Anyone else's stay until the directory is removed.
 */
export class Directories {
  readonly #api: BucketApi
  readonly #objects: Objects
  readonly #root: string
  readonly #batch: Batch
  readonly #formerMarkers: BucketState['formerMarkers']

  constructor(api: BucketApi, objects: Objects, root: string, { batch, formerMarkers }: BucketState) {
    this.#api = api
    this.#objects = objects
    this.#root = root
    this.#batch = batch
    this.#formerMarkers = formerMarkers
  }

  has(prefix: string): Promise<boolean> {
    return this.#batch.look(async (known) => {
      // The root always exists, but only a listing shows that the bucket does.
      if (prefix === this.#root) return this.#objects.survey(known, prefix).then(() => true)
      const { directories, isComplete } = known.above(prefix)
      if (directories.has(prefix) || isComplete) return directories.get(prefix) ?? false
      const level = await this.#objects.survey(known, prefix)
      return directories.get(prefix) ?? level.hasEntryBesides()
    })
  }

  async isEmpty(prefix: string): Promise<boolean> {
    return (await this.#survey(prefix)).isEmpty
  }

  /** False if another change in the batch made it first. */
  make(prefix: string): boolean {
    if (this.#batch.known.above(prefix).directories.get(prefix)) return false
    this.keep(parentOf(prefix))
    this.keep(prefix)
    return true
  }

  /** False if it is not empty. */
  async remove(prefix: string): Promise<boolean> {
    const { marker, isEmpty } = await this.#survey(prefix)
    if (!isEmpty) return false
    this.keep(parentOf(prefix))
    if (marker && !isPlaceholder(marker)) {
      const bytes = Number(marker.size) === 0 ? Buffer.alloc(0) : await this.#api.download(marker)
      this.#formerMarkers.set(prefix, { bytes, attributes: attributesOf(marker) })
    }
    if (marker && !(await this.#objects.delete(marker))) throw this.#api.changed(prefix)
    this.#batch.known.above(prefix).directories.set(prefix, false)
    return true
  }

  /** Makes a directory count as existing while its entries change, and gives it the right marker afterwards. */
  keep(prefix: string): void {
    if (prefix === this.#root) return
    const { known } = this.#batch
    for (let kept = prefix; kept !== this.#root; kept = parentOf(kept))
      known.above(kept).directories.set(kept, true)
    const unlessRemoved = (settle: () => Promise<void>) => async (): Promise<void> =>
      known.above(prefix).directories.get(prefix) ? settle() : undefined
    this.#batch.settleLater(prefix, {
      addMarker: unlessRemoved(() => this.#addMarker(prefix)),
      dropPlaceholder: unlessRemoved(() => this.#dropPlaceholder(prefix)),
    })
  }

  async #addMarker(prefix: string): Promise<void> {
    const { marker, isEmpty } = await this.#survey(prefix)
    const former = this.#formerMarkers.get(prefix)
    if (marker || !(isEmpty || former)) return
    const { bytes, attributes } = former ?? PLACEHOLDER
    await this.#objects.upload(prefix, bytes, attributes, NO_OBJECT)
    this.#formerMarkers.delete(prefix)
  }

  async #dropPlaceholder(prefix: string): Promise<void> {
    const { marker, isEmpty } = await this.#survey(prefix)
    if (marker && !isEmpty && isPlaceholder(marker)) await this.#objects.delete(marker)
  }

  async #survey(prefix: string): Promise<{ marker: StoredObject | undefined; isEmpty: boolean }> {
    const level = await this.#objects.survey(this.#batch.known, prefix)
    return { marker: level.objects.get(prefix), isEmpty: !level.hasEntryBesides(prefix) }
  }
}

function isPlaceholder({ metadata }: StoredObject): boolean {
  return metadata?.['cucumber-fs'] === 'placeholder'
}
