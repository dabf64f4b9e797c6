import type * as Ssh2 from 'ssh2'
import { InputError } from '../../support/errors.js'
import type { Settings } from './settings.js'

const UNSUPPORTED_FORMATS: [mark: RegExp, name: string, conversion: string][] = [
  [/BEGIN (?:ENCRYPTED )?PRIVATE KEY/, 'PKCS #8', 'ssh-keygen -p -f KEY'],
  [/BEGIN SSH2 ENCRYPTED PRIVATE KEY/, 'ssh.com', 'ssh-keygen -i -f KEY'],
  [/PuTTY-User-Key-File-(?!2: ssh-(?:rsa|dss))/, 'PuTTY', 'puttygen KEY -O private-openssh -o NEW'],
]

/** Checks the key before connecting. No error repeats the parser's message, which may quote the key. */
export function usableKey(
  { name, privateKey, passphrase }: Settings,
  { utils }: typeof Ssh2,
): Buffer | undefined {
  if (!privateKey) return undefined
  const key = Buffer.from(privateKey)
  const [parsed] = [utils.parseKey(key, passphrase)].flat()
  const isParsed = parsed && !(parsed instanceof Error)
  if (isParsed && parsed.isPrivateKey()) return key
  const cause = isParsed ? 'It is a public key; give the private one.' : whyUnreadable(key.toString(), parsed)
  throw new InputError(`${name}: the option privateKey cannot be read. ${cause}`)
}

function whyUnreadable(text: string, error: Error | undefined): string {
  const [, format, conversion] = UNSUPPORTED_FORMATS.find(([mark]) => mark.test(text)) ?? []
  if (format)
    return `It is in the ${format} format, which ssh2 does not support. Convert a copy with "${conversion}".`
  const [, type] = /^Unsupported OpenSSH private key type: ([\w.@-]{1,64})$/.exec(error?.message ?? '') ?? []
  if (type) return `It is of the type ${type}, which ssh2 does not support.`
  return "It takes the content of a private key's file, not its path; an encrypted key needs the right passphrase."
}
