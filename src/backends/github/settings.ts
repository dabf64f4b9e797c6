import { InputError } from '../../support/errors.js'
import { unknownName } from '../../text/spelling.js'
import { timeoutFrom, webAddress } from '../web/web-service.js'
import type { ApiSettings } from './api.js'
import type { GithubOptions } from './github-fs.js'
import { checkRef } from './ref.js'

const OPTIONS = ['ref', 'token', 'apiUrl', 'timeout'] satisfies (keyof GithubOptions)[]
const REPOSITORY = /^\/([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/

export function settingsFrom(
  address: string,
  options: Partial<GithubOptions> = {},
): ApiSettings & { ref: string } {
  const unknown = Object.keys(options).find((name) => !(OPTIONS as string[]).includes(name))
  if (unknown) throw new InputError(unknownName('option', unknown, OPTIONS))
  const site = webAddress(address, 'The address for githubFs')
  const repository = REPOSITORY.exec(site.pathname)?.[1]
  if (!repository) {
    throw new InputError(
      'The address for githubFs must be that of a repository, as "https://github.com/owner/repo". ' +
        'A tag or a commit goes in the option ref.',
    )
  }
  const ref = checkRef(options.ref)
  const isCustom = options.apiUrl !== undefined
  const api = webAddress(isCustom ? options.apiUrl : apiOf(site), 'The option apiUrl')
  return {
    name: `${site.host}/${repository}@${ref}${isCustom ? ` at ${api.host}` : ''}`,
    url: new URL(`${api.origin}${api.pathname.replace(/\/+$/, '')}/repos/${repository}`),
    ref,
    token: tokenFrom(options.token),
    timeout: timeoutFrom(options.timeout),
  }
}

function apiOf({ hostname, origin }: URL): string {
  if (/^(?:www\.)?github\.com$/.test(hostname)) return 'https://api.github.com'
  return hostname.endsWith('.ghe.com') ? `https://api.${hostname}` : `${origin}/api/v3`
}

/** An unset CI secret arrives as empty text, and a token read from a file ends in a line break. */
function tokenFrom(option: unknown = ''): string | undefined {
  if (typeof option === 'string' && /^[!-~]*$/.test(option.trim())) return option.trim() || undefined
  throw new InputError('The option token must be a string of ASCII characters with no space in it.')
}
