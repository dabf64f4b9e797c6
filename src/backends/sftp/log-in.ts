import type * as Ssh2 from 'ssh2'
import { optionalPeer } from '../../support/optional-peer.js'
import { hostTrust, typeOf, type HostTrust } from './host-trust.js'
import { Line } from './line.js'
import { usableKey } from './private-key.js'
import type { Settings } from './settings.js'

export interface Login {
  readonly line: Line
  readonly client: Ssh2.Client
  readonly sftp: Ssh2.SFTPWrapper
}

const ssh2 = optionalPeer<typeof Ssh2>('ssh2', 'sftpFs')

const RSA_ALGORITHMS = ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa']

export async function logIn(settings: Settings): Promise<Login> {
  const privateKey = usableKey(settings, ssh2())
  const trust = await hostTrust(settings)
  let firstRefusal: unknown
  // A fingerprint does not say which of the server's keys it belongs to, so each type of key is tried.
  for (let { keyTypes } = trust; keyTypes.length > 0;) {
    const shown: Buffer[] = []
    const objectionTo = (key: Buffer): string | undefined => {
      shown.push(key)
      return trust.objectionTo(key)
    }
    try {
      return await attempt(settings, privateKey, { keyTypes, objectionTo })
    } catch (error) {
      const [key] = shown
      if (!key) throw firstRefusal ?? error
      if (!trust.objectionTo(key) || !settings.hostKey || !keyTypes.includes(typeOf(key))) throw error
      firstRefusal ??= error
      keyTypes = keyTypes.filter((type) => type !== typeOf(key))
    }
  }
  throw firstRefusal
}

function attempt(settings: Settings, privateKey: Buffer | undefined, trust: HostTrust): Promise<Login> {
  const { username, password, passphrase, agent } = settings
  const client = new (ssh2().Client)()
  const line = new Line(settings)
  let agentProblem = ''
  client.on('error', ({ level, message }) => {
    // After the agent has failed, ssh2 goes on to the next way of logging in.
    if (level === 'agent') agentProblem = ` (the agent: ${message})`
    else if (level === 'client-authentication') line.fail('EAUTH', whyRefused(settings) + agentProblem)
    else line.fail('EPROTO', `the SSH connection failed (${message})`)
  })
  // Some servers take a password only as the answer to a prompt.
  client.on('keyboard-interactive', (_name, _instructions, _language, prompts, answer) =>
    answer(prompts.map(({ echo }) => (echo ? '' : (password ?? '')))),
  )
  const algorithms = trust.keyTypes.flatMap((type) => (type === 'ssh-rsa' ? RSA_ALGORITHMS : type))
  const hostVerifier = (key: Buffer): boolean => {
    const objection = trust.objectionTo(key)
    if (objection) line.fail('EHOSTKEY', objection)
    return !objection
  }
  return line.await((resolve) => {
    client.once('ready', () =>
      client.sftp((error, sftp) => {
        if (error) return line.fail('EPROTO', `the server does not offer SFTP (${error.message})`)
        sftp.on('error', ({ message }: Error) => line.fail('EPROTO', `the SFTP session failed (${message})`))
        sftp.on('end', () => line.lose())
        resolve({ line, client, sftp })
      }),
    )
    client.connect({
      sock: line.socket,
      username,
      password,
      privateKey,
      passphrase,
      agent,
      tryKeyboard: password !== undefined,
      readyTimeout: 0,
      algorithms: { serverHostKey: algorithms as Ssh2.ServerHostKeyAlgorithm[] },
      hostVerifier,
    })
  })
}

function whyRefused(settings: Settings): string {
  const given = (['password', 'privateKey', 'agent'] as const).filter((option) => settings[option])
  return given.length > 0
    ? `the server refused to log the user in by ${given.join(' or ')}`
    : 'the server wants a login, and none of the options password, privateKey and agent is set'
}
