import type { Attributes } from './stored-object.js'

/** An object that was removed or replaced. */
export interface Former {
  readonly attributes: Attributes
  /** For a compressed object, because compressing its content again would give other bytes. */
  readonly stored?: Buffer
}

export interface Marker {
  readonly bytes: Buffer
  readonly attributes: Attributes
}

/** What the undo journal does not save of a bucket. One filesystem may put back what another displaced. */
export interface Displaced {
  /** By size and name, then by checksum, so that most writes need no checksum. */
  readonly objects: Map<string, Map<string | undefined, Former>>
  /** Other people's markers, for when their directories are made again. */
  readonly markers: Map<string, Marker>
}

const byBucket = new Map<string, Displaced>()

export function displacedFrom(address: string): Displaced {
  const displaced = byBucket.get(address) ?? { objects: new Map(), markers: new Map() }
  byBucket.set(address, displaced)
  return displaced
}
