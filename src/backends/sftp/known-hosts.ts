import { createHmac } from 'node:crypto'

interface KnownKey {
  readonly key: Buffer
  readonly isRevoked: boolean
}

/** How `known_hosts` spells a server. */
export function knownName(host: string, port: number): string {
  return port === 22 ? host : `[${host}]:${port}`
}

/** The keys that the text of a `known_hosts` file lists for a server. Certificate authorities are left out. */
export function knownKeys(text: string, name: string): KnownKey[] {
  return text.split('\n').flatMap((line) => {
    const fields = line.trim().split(/\s+/)
    const isRevoked = fields[0] === '@revoked'
    const [hosts = '', , key] = isRevoked ? fields.slice(1) : fields
    if (!key || /^[#@]/.test(hosts) || !covers(hosts, name)) return []
    return [{ key: Buffer.from(key, 'base64'), isRevoked }]
  })
}

function covers(hosts: string, name: string): boolean {
  if (hosts.startsWith('|1|')) {
    const [salt = '', hash] = hosts.slice(3).split('|')
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash
  }
  const matching = hosts.split(',').filter((pattern) => wildcard(pattern.replace(/^!/, '')).test(name))
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'))
}

function wildcard(pattern: string): RegExp {
  const literal = pattern.replace(/[^\w*?]/g, '\\$&')
  return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'i')
}
