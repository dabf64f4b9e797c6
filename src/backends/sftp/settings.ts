import { userInfo } from 'node:os'
import { posix } from 'node:path'
import { InputError } from '../../support/errors.js'
import { unknownName } from '../../text/spelling.js'

export interface SftpOptions {
  readonly password?: string
  /** The key itself, not the path of its file. */
  readonly privateKey?: string | Uint8Array
  /** For an encrypted `privateKey`. */
  readonly passphrase?: string
  /** The socket of an SSH agent, such as `process.env.SSH_AUTH_SOCK`, or `'pageant'`. */
  readonly agent?: string
  /** The server's fingerprint, `SHA256:…`, or `'any'` to trust whoever answers. By default `known_hosts` decides. */
  readonly hostKey?: string
  /** How many milliseconds to wait for a silent server. 4000 by default. */
  readonly timeout?: number
}

export interface Settings extends SftpOptions {
  /** The address in full, without a password. */
  readonly name: string
  /** The address without the directory, which filesystems on the same account share. */
  readonly account: string
  readonly host: string
  readonly port: number
  readonly username: string
  /** An absolute path. A leading `/~` stands for the directory in which the user starts. */
  readonly directory: string
  readonly timeout: number
}

const TEXT_OPTIONS = ['password', 'passphrase', 'agent', 'hostKey'] as const
const OPTIONS = [...TEXT_OPTIONS, 'privateKey', 'timeout']
const FINGERPRINT = /^SHA256:[A-Za-z\d+/]{43}=?$/
const DEFAULT_TIMEOUT_MS = 4000
const MAX_TIMEOUT_MS = 2 ** 31 - 1

/** No error repeats a value, since any of them may be a secret in the wrong place. */
export function settingsFrom(address: string | URL, options: SftpOptions): Settings {
  assertOptions(options)
  const { password, ...place } = parseAddress(String(address))
  return {
    ...options,
    ...place,
    password: options.password ?? password,
    timeout: options.timeout ?? DEFAULT_TIMEOUT_MS,
  }
}

function assertOptions(options: SftpOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new InputError('The options of sftpFs must be an object.')
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name))
  if (unknown !== undefined) throw new InputError(`sftpFs: ${unknownName('option', unknown, OPTIONS)}`)
  const demand = (isMet: boolean, name: string, wanted: string): void => {
    if (!isMet) throw new InputError(`The option ${name} of sftpFs must be ${wanted}.`)
  }
  for (const name of TEXT_OPTIONS)
    demand(options[name] === undefined || typeof options[name] === 'string', name, 'a string')
  const { privateKey = '', hostKey = 'any', timeout = DEFAULT_TIMEOUT_MS } = options
  demand(typeof privateKey === 'string' || privateKey instanceof Uint8Array, 'privateKey', 'text or bytes')
  demand(
    hostKey === 'any' || FINGERPRINT.test(hostKey),
    'hostKey',
    `a fingerprint as "ssh-keygen -l" prints it, "SHA256:" and 43 characters, or 'any'`,
  )
  demand(
    typeof timeout === 'number' && timeout > 0 && timeout <= MAX_TIMEOUT_MS,
    'timeout',
    `a number of milliseconds, above 0 and at most ${MAX_TIMEOUT_MS}`,
  )
}

function parseAddress(address: string) {
  const url = URL.canParse(address) ? new URL(address) : undefined
  if (url?.protocol !== 'sftp:' || url.hostname === '' || url.port === '0' || /[?#]/.test(address))
    throw badAddress()
  if (maySplitPassword(address)) throw badAddress()
  const username = decode(url.username) || userInfo().username
  const hostname = url.hostname.toLowerCase()
  const port = Number(url.port || 22)
  const directory = posix.resolve('/', decode(url.pathname))
  return {
    name: `sftp://${username}@${hostname}:${port}${directory}`,
    account: `sftp://${username}@${hostname}:${port}/`,
    host: hostname.replace(/^\[(.*)\]$/, '$1'),
    port,
    username,
    directory,
    password: decode(url.password) || undefined,
  }
}

/** A "/" in a password ends the host early, so the rest of the password is taken for a path, up to its "@". */
function maySplitPassword(address: string): boolean {
  const [, authority = '', path = ''] = /\/\/([^/]*)(.*)/s.exec(address) ?? []
  const beforePort = authority.replace(/@\[[\da-f:.]+\]/i, '@').replace(/(@[^@:]*):\d+$/, '$1')
  return path.includes('@') && beforePort.includes(':')
}

function decode(part: string): string {
  if (part.includes('%00')) throw badAddress()
  try {
    return decodeURIComponent(part)
  } catch {
    throw badAddress()
  }
}

function badAddress(): Error {
  return new InputError(
    'sftpFs needs an address like sftp://user@host:22/dir. In it, write "%", "?" and "#" as %25, %3F and %23, ' +
      'write "@" in the directory as %40, and give a password as the option password.',
  )
}
