import { createHash } from 'node:crypto'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { ignoring } from '../../support/errors.js'
import { readFile } from '../../support/real-fs.js'
import { knownKeys, knownName } from './known-hosts.js'
import type { Settings } from './settings.js'

export interface HostTrust {
  /** In order of preference: a server has several keys, and shows the first of these types that it has. */
  readonly keyTypes: readonly string[]
  /** Returns why the key is not trusted, or nothing if it is. */
  readonly objectionTo: (key: Buffer) => string | undefined
}

const KEY_TYPES = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'ssh-rsa',
]

export async function hostTrust({ host, port, hostKey }: Settings): Promise<HostTrust> {
  if (hostKey === undefined) return trustKnownHosts(host, port)
  const wanted = hostKey.replace(/=$/, '')
  return {
    keyTypes: KEY_TYPES,
    objectionTo: (key) =>
      wanted === 'any' || fingerprintOf(key) === wanted
        ? undefined
        : `the server's key is ${fingerprintOf(key)}, but hostKey is ${wanted}`,
  }
}

async function trustKnownHosts(host: string, port: number): Promise<HostTrust> {
  const name = knownName(host, port)
  const own = join(homedir(), '.ssh', 'known_hosts')
  const shared = join(process.env.PROGRAMDATA ?? '/etc', 'ssh', 'ssh_known_hosts')
  const texts = await Promise.all(
    [own, shared].map((file) => readFile(file, 'utf8').catch(ignoring('ENOENT', 'ENOTDIR', 'EACCES'))),
  )
  const text = texts.join('\n')
  const forPort = knownKeys(text, name)
  // As in OpenSSH, the entries without a port count if this port has no key of its own.
  const hasOwnKey = forPort.some(({ isRevoked }) => !isRevoked)
  const known = hasOwnKey ? forPort : [...forPort, ...knownKeys(text, host)]
  const types = new Set(known.filter(({ isRevoked }) => !isRevoked).map(({ key }) => typeOf(key)))
  return {
    keyTypes: KEY_TYPES.toSorted((a, b) => Number(types.has(b)) - Number(types.has(a))),
    objectionTo(key) {
      const entries = known.filter((entry) => entry.key.equals(key))
      const shown = `the server's key ${fingerprintOf(key)}`
      if (entries.some(({ isRevoked }) => isRevoked)) return `${shown} is revoked in known_hosts`
      if (entries.length > 0) return undefined
      return hasOwnKey && types.has(typeOf(key))
        ? `${shown} is not the one that known_hosts has for ${name}. The key has changed, or this is another server`
        : `${shown} is not in ${own}. If it is the right key, add it there or give it as the option hostKey`
    },
  }
}

/** A key in SSH's encoding begins with its type, after four bytes of length. */
export function typeOf(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE())
}

function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=$/, '')}`
}
