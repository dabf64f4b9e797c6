import { Batch } from './batch.js'
import type { Attributes } from './stored-object.js'

/** An object that was removed or replaced. */
export interface Former {
  readonly attributes: Attributes
  /** Kept for a compressed object, because compressing its content again would give other bytes. */
  readonly stored?: Buffer
}

export interface Marker {
  readonly bytes: Buffer
  readonly attributes: Attributes
}

/** All filesystems on a bucket share this, because one may put back what another removed. */
export class BucketState {
  readonly batch = new Batch()
  /** Keyed by size and name before checksum, so that most writes need not compute a checksum. */
  readonly formerObjects = new Map<string, Map<string | undefined, Former>>()
  /** Other people's markers, kept for when their directories are made again. */
  readonly formerMarkers = new Map<string, Marker>()
}

const states = new Map<string, BucketState>()

export function stateOf(address: string): BucketState {
  const state = states.get(address) ?? new BucketState()
  states.set(address, state)
  return state
}
