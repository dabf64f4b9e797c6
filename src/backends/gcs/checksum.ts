import { createHash } from 'node:crypto'
import type { Storage } from '@google-cloud/storage'
import type { StoredObject } from './stored-object.js'

export type Checksums = Pick<StoredObject, 'crc32c' | 'md5Hash'>

/** Takes an object's bytes in order, and then says whether they are those that were stored. */
export interface Verifier {
  update(bytes: Buffer): void
  matches(): boolean
}

/** MD5 comes first because Node computes it faster. An object that was composed of others has only a CRC. */
export function verifierOf({ md5Hash, crc32c }: Checksums, newCrc: Storage['crc32cGenerator']): Verifier {
  if (md5Hash) {
    const md5 = createHash('md5')
    return { update: (bytes) => md5.update(bytes), matches: () => md5.digest('base64') === md5Hash }
  }
  const crc = newCrc()
  return { update: (bytes) => crc.update(bytes), matches: () => !crc32c || crc.validate(crc32c) }
}

/** Reads the header `x-goog-hash`. */
export function checksumsIn(header: string | string[] = ''): Checksums {
  const text = String(header)
  return { crc32c: /crc32c=([^,\s]+)/.exec(text)?.[1], md5Hash: /md5=([^,\s]+)/.exec(text)?.[1] }
}
