import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'

/** Everything about a directory on the disk that the undo promises to keep, read without our own code. */
export function picture(directory: string, { times = true } = {}, prefix = '.'): Record<string, string> {
  const stats = lstatSync(directory)
  const body = stats.isFile()
    ? readFileSync(directory, 'hex')
    : stats.isSymbolicLink()
      ? readlinkSync(directory)
      : ''
  const own = { [prefix]: [stats.mode.toString(8), body, times ? Math.floor(stats.mtimeMs) : ''].join(' ') }
  const names = stats.isDirectory() ? readdirSync(directory).toSorted() : []
  return Object.assign(
    own,
    ...names.map((name) => picture(join(directory, name), { times }, `${prefix}/${name}`)),
  )
}
