import type { Location } from '../fs/file-system.js'
import { fieldsOf } from '../fs/fs-error.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { isPlainName } from '../path/flavor.js'
import { ignoring } from '../support/errors.js'

export interface FoundFile extends Location {
  /** As it was asked for, which for a link is not its target's name. */
  readonly name: string
  readonly size: number
}

type Route = { readonly file: FoundFile } | { readonly redirect: string } | { readonly status: 400 | 404 }

const INDEX = 'index.html'
const NOT_FOUND = { status: 404 } as const
const ignoringAbsence = ignoring('ENOENT', 'ENOTDIR', 'ENAMETOOLONG')

function ignoringAbsenceAndEscape(error: unknown): undefined {
  return fieldsOf(error)?.leavesRoot ? undefined : ignoringAbsence(error)
}

/** What a request's target means in a directory. Only evidence of absence is a 404: other errors are thrown. */
export async function route({ fs, path }: Location, target: string): Promise<Route> {
  const [, pathname = '', query = ''] = /^(?:http:\/\/[^/?]*)?(\/[^?]*)(\?.*)?$/i.exec(target) ?? []
  const names = namesIn(pathname)
  if (!names) return { status: 400 }
  if (!names.every((name) => isPlainName(name, fs.flavor))) return NOT_FOUND
  // Resolved each time, because the directory may be a link that a deploy moves.
  const root = await fs.realpath(path).catch(ignoringAbsenceAndEscape)
  if (!root) return NOT_FOUND
  const look = async (wanted: AbsolutePath) => {
    const real = await fs.realpath(wanted).catch(ignoringAbsenceAndEscape)
    const stats = real && root.contains(real) ? await fs.stat(real) : undefined
    return real && stats && { fs, path: real, name: wanted.name, kind: stats.kind, size: stats.size }
  }

  const found = await look(root.descendant(names))
  const hasSlash = pathname.endsWith('/')
  if (found?.kind !== 'directory') return found?.kind === 'file' && !hasSlash ? { file: found } : NOT_FOUND
  const index = await look(found.path.child(INDEX))
  if (index?.kind !== 'file') return NOT_FOUND
  // Built from the names, since a target that starts with "//" would send the client to another host.
  return hasSlash ? { file: index } : { redirect: `/${names.map(encodeURIComponent).join('/')}/${query}` }
}

function namesIn(pathname: string): string[] | undefined {
  if (pathname === '' || pathname.includes('%00')) return undefined
  try {
    return pathname.split('/').filter(Boolean).map(decodeURIComponent)
  } catch {
    return undefined
  }
}
