import type { FileStats, Location } from './file-system.js'
import { fsError, unsupported } from './fs-error.js'

/** As `stat` or `lstat`, but it is an error if nothing is there. */
export async function statsOf({ fs, path }: Location, { follow = true } = {}): Promise<FileStats> {
  const stats = await (follow ? fs.stat(path) : fs.lstat(path))
  if (!stats) throw fsError('ENOENT', follow ? 'stat' : 'lstat', path)
  return stats
}

/** The mode. It is an error if the backend has none, since a made-up one could pass a check. */
export function modeIn({ mode, isModeAssumed }: FileStats, { fs, path }: Location): number {
  if (mode === undefined) throw unsupported(fs, 'permissions', path)
  if (isModeAssumed) {
    throw fsError(
      'ENOTSUP',
      'permissions',
      path,
      'Windows has no permission bits, only a read-only flag on files',
    )
  }
  return mode
}

export function mtimeIn({ mtimeMs }: FileStats, { fs, path }: Location): number {
  if (mtimeMs === undefined) throw unsupported(fs, 'modification times', path)
  return mtimeMs
}
