import { InputError } from '../../support/errors.js'
import { quote } from '../../text/show.js'
import type { RepositoryApi } from './api.js'

interface Pointer {
  readonly object: { readonly type: string; readonly sha: string }
}

const WHOLE_HASH = /^[\da-f]{40}$/i
const SHORT_HASH = /^[\da-f]{7,39}$/i
const FORBIDDEN_BY_GIT = /[\0- \x7f~^:?*[\\]|\.\.|@\{|\/\/|(?:^|\/)\.|^\/|[/.]$/
const MAX_NESTED_TAGS = 20

/** Checks the ref's spelling, which needs no request. */
export function checkRef(ref: unknown): string {
  if (typeof ref !== 'string' || ref === '')
    throw new InputError('githubFs needs the option ref: a tag or a commit.')
  if (ref === 'HEAD' || ref === '@') throw moves(ref, 'the tip of a branch')
  if (ref.startsWith('refs/heads/')) throw moves(ref, 'a branch')
  if (FORBIDDEN_BY_GIT.test(ref) || !ref.isWellFormed())
    throw new InputError(`The ref ${quote(ref)} is not the name of a tag or a commit.`)
  return ref
}

/** The hash of the tree that a tag or a commit holds. */
export async function treeAt(api: RepositoryApi, ref: string): Promise<string> {
  const commit = WHOLE_HASH.test(ref) ? ref.toLowerCase() : await commitNamed(api, ref)
  const answer = await api.get(`/git/commits/${commit}`, `commit ${commit}`)
  return api.service.parse<{ tree: { sha: string } }>(answer, ({ tree }) => isHash(tree?.sha)).tree.sha
}

export function isHash(text: unknown): boolean {
  return typeof text === 'string' && WHOLE_HASH.test(text)
}

async function commitNamed(api: RepositoryApi, ref: string): Promise<string> {
  const name = ref.replace(/^refs\/tags\//, '')
  const encoded = name.split('/').map(encodeURIComponent).join('/')
  let answer = await api.find(`/git/ref/tags/${encoded}`)
  for (let depth = 0; answer; depth++) {
    const { type, sha } = api.service.parse<Pointer>(answer, ({ object }) => isHash(object?.sha)).object
    if (type === 'commit') return sha
    if (type !== 'tag' || depth >= MAX_NESTED_TAGS)
      throw new InputError(`The tag ${quote(name)} does not lead to a commit.`)
    answer = await api.get(`/git/tags/${sha}`, `tag object ${sha}`)
  }
  if (name === ref && (await api.find(`/git/ref/heads/${encoded}`))) throw moves(ref, 'a branch')
  const found = SHORT_HASH.test(ref) && (await api.find(`/commits/${ref}`, 'application/vnd.github.sha'))
  const commit = found ? found.body.toString().trim() : ''
  if (isHash(commit) && commit.startsWith(ref.toLowerCase())) return commit
  throw await api.missing(`tag or commit ${quote(ref)}`)
}

function moves(ref: string, what: string): Error {
  return new InputError(`The ref ${quote(ref)} is ${what}, which moves. Give githubFs a tag or a commit.`)
}
