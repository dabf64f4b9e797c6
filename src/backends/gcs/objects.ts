import type { Batch } from './batch.js'
import type { BucketApi, Listing } from './bucket-api.js'
import type { Known, Level } from './known.js'
import type { Attributes, StoredObject } from './stored-object.js'

/** Finds and changes objects, and asks the bucket nothing that the current batch knows already. */
export class Objects {
  readonly #api: BucketApi
  readonly #batch: Batch

  constructor(api: BucketApi, batch: Batch) {
    this.#api = api
    this.#batch = batch
  }

  async describe(name: string): Promise<StoredObject | undefined> {
    const { objects, isComplete } = this.#batch.known.around(name)
    if (objects.has(name) || isComplete) return objects.get(name)
    const object = await this.#api.describe(name)
    if (!objects.has(name)) objects.set(name, object)
    return objects.get(name)
  }

  list(prefix: string): Promise<Listing> {
    return this.#batch.look(async (known) => (await this.#fill(known, prefix, Infinity)).listing)
  }

  /** Lists just enough to show the marker, which sorts first, and whether there is anything else. */
  async survey(known: Known, prefix: string): Promise<Level> {
    const level = known.under(prefix)
    if (level.hasBeenListed && level.hasEntryBesides(prefix)) return level
    return this.#fill(known, prefix, 2)
  }

  /** False if the object there is not of the generation `replacing`. */
  async upload(name: string, bytes: Buffer, attributes: Attributes, replacing?: string): Promise<boolean> {
    const object = await this.#api.upload(name, bytes, attributes, replacing)
    this.#record(name, object ?? (await this.#api.describe(name)))
    return object !== undefined
  }

  async copy(object: StoredObject, to: string, attributes: Attributes): Promise<void> {
    this.#record(to, await this.#api.copy(object, to, attributes))
  }

  /** False if another object has taken its place, which then stays. */
  async delete(object: StoredObject): Promise<boolean> {
    const isGone = await this.#api.delete(object)
    this.#record(object.name, isGone ? undefined : await this.#api.describe(object.name))
    return isGone
  }

  async #fill(known: Known, prefix: string, enough: number): Promise<Level> {
    const level = known.under(prefix)
    // A short listing may hold only entries that the batch removed while the answer was on its way.
    for (let wanted = enough; !level.isComplete; wanted *= 8) {
      const { isComplete, ...listing } = await this.#api.list(prefix, wanted)
      level.learn(listing, isComplete)
      if (level.hasEntryBesides(prefix)) break
    }
    return level
  }

  #record(name: string, object: StoredObject | undefined): void {
    this.#batch.known.around(name).objects.set(name, object)
  }
}
