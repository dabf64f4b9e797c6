import { createHash, generateKeyPairSync, randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { userInfo } from 'node:os'
import { join } from 'node:path'
import ssh2, { type AuthContext, type ParsedKey } from 'ssh2'
import { listen } from './loopback.js'
import { scratch } from './scratch.js'
import { answerRequests, type Load, type Quirks } from './sftp-requests.js'

/** A server on loopback that shows this machine's disk. */
export interface SftpServer {
  port: number
  /** The address of a directory, by this port or by that of a proxy. */
  url(directory: string, port?: number): string
  options: { privateKey: string; hostKey: string }
  /** As `known_hosts` has it. It is not the key that a client gets unless it asks for its type. */
  publicKey: string
  close(): Promise<void>
}

export function throwawayKey(namedCurve = 'P-256', passphrase?: string): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve })
  const cipher = passphrase && 'aes-128-cbc'
  return privateKey.export({ type: 'sec1', format: 'pem', cipher, passphrase }).toString()
}

const parse = (key: string, passphrase?: string) => ssh2.utils.parseKey(key, passphrase) as ParsedKey

export function publicKeyOf(privateKey: string): string {
  const key = parse(privateKey)
  return `${key.type} ${key.getPublicSSH().toString('base64')}`
}

function serverAt(port: number, user: string, privateKey: string, hostKey: string) {
  const hash = createHash('sha256').update(parse(hostKey).getPublicSSH()).digest('base64')
  return {
    port,
    url: (directory: string, by = port) => `sftp://${user}@127.0.0.1:${by}${encodeURI(directory)}`,
    options: { privateKey, hostKey: `SHA256:${hash.replace('=', '')}` },
    publicKey: publicKeyOf(hostKey),
  }
}

/** ssh2's own server. The user `prompted` must give the password as the answer to a prompt. */
export async function startSftpServer(quirks: Quirks = {}, { passphrase }: { passphrase?: string } = {}) {
  const [hostKey, privateKey] = [throwawayKey('P-384'), throwawayKey('P-256', passphrase)]
  const userKey = parse(privateKey, passphrase)
  const [password, home] = [randomUUID(), scratch()]
  const load: Load = { handles: 0, mostHandles: 0 }
  const logins: string[] = []
  const authenticate = (login: AuthContext): void => {
    const decide = (isRight: boolean) => (isRight ? login.accept() : login.reject())
    logins.push(login.method)
    if (login.method === 'password') decide(login.username !== 'prompted' && login.password === password)
    else if (login.method === 'keyboard-interactive')
      login.prompt([{ prompt: 'Password:', echo: false }], ([answer]) => decide(answer === password))
    else decide(login.method === 'publickey' && login.key.data.equals(userKey.getPublicSSH()))
  }
  const server = new ssh2.Server({ hostKeys: [hostKey, throwawayKey()] }, (client) => {
    client.on('error', () => undefined).on('authentication', authenticate)
    client.on('session', (accept) =>
      accept().on('sftp', (start) => answerRequests(start(), home, quirks, load)),
    )
  })
  const { port, close } = await listen((socket) => server.injectSocket(socket))
  return { ...serverAt(port, 'tester', privateKey, hostKey), password, home, load, logins, close }
}

/** The OpenSSH server of `.ci/with-sshd`, if this runs under it. */
export const runningSshd = () => runningAt(process.env.TEST_SSHD_PORT)

function runningAt(port: string | undefined): SftpServer | undefined {
  const keys = process.env.TEST_SSHD_KEYS
  if (!port || !keys) return undefined
  const read = (name: string) => readFileSync(join(keys, name), 'utf8')
  return { ...serverAt(Number(port), userInfo().username, read('user'), read('host')), close: async () => {} }
}

type Named = [string, SftpServer]

/** Every server that there is to test against, by name. */
export async function sftpServers(): Promise<[Named, ...Named[]]> {
  const real = Object.entries({ OpenSSH: runningSshd(), ProFTPD: runningAt(process.env.TEST_PROFTPD_PORT) })
  return [["ssh2's server", await startSftpServer()], ...real.filter((named): named is Named => !!named[1])]
}
