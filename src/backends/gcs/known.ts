import type { Listing } from './bucket-api.js'
import type { StoredObject } from './stored-object.js'

/** What is known of the entries directly under one prefix. The prefix's own marker is one of its objects. */
export class Level {
  /** Undefined stands for an object that is known to be absent. */
  readonly objects = new Map<string, StoredObject | undefined>()
  readonly directories = new Map<string, boolean>()
  hasBeenListed = false
  /** The listing reached its end, so a name that is not in the maps does not exist. */
  isComplete = false

  /** Keeps what is known already, because an answer may be older than one of our own writes. */
  learn({ items, prefixes }: Listing, isComplete: boolean): void {
    for (const item of items) if (!this.objects.has(item.name)) this.objects.set(item.name, item)
    for (const prefix of prefixes) if (!this.directories.has(prefix)) this.directories.set(prefix, true)
    this.hasBeenListed = true
    this.isComplete ||= isComplete
  }

  get listing(): Listing {
    return {
      items: [...this.objects.values()].filter((object) => object !== undefined),
      prefixes: [...this.directories].filter(([, exists]) => exists).map(([prefix]) => prefix),
    }
  }

  hasEntryBesides(marker?: string): boolean {
    for (const [name, object] of this.objects) if (object && name !== marker) return true
    for (const exists of this.directories.values()) if (exists) return true
    return false
  }
}

/** What a bucket has said, and what we have changed in it, during one batch. */
export class Known {
  readonly #levels = new Map<string, Level>()

  under(prefix: string): Level {
    const level = this.#levels.get(prefix) ?? new Level()
    this.#levels.set(prefix, level)
    return level
  }

  /** The level that holds an object. */
  around(name: string): Level {
    return this.under(directoryOf(name))
  }

  /** The level that holds a directory. */
  above(prefix: string): Level {
    return this.under(parentOf(prefix))
  }
}

export function directoryOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1)
}

export function parentOf(prefix: string): string {
  return directoryOf(prefix.slice(0, -1))
}
