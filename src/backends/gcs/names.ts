import type { DirectoryEntry } from '../../fs/file-system.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { isPlainName } from '../../path/flavor.js'
import type { Listing } from './bucket-api.js'

const MAX_NAME_BYTES = 1024

// A listing adds one of these labels to a name that a path cannot hold. They cannot be mistaken for part of a
// real name, because no object's name has a line feed.
const AS_OBJECT = '\n(object)'
const AS_PREFIX = '\n(prefix)'
const LABELS = /\n\((?:object|prefix)\)(?=\/|$)/g

/** A relative path as the bucket spells it. */
export function withoutLabels(path: string): string {
  return path.replace(LABELS, '')
}

/** What a path can stand for in the bucket. Either is undefined where the bucket allows no such name. */
export interface Names {
  readonly object: string | undefined
  readonly prefix: string | undefined
}

export function namesOf(root: string, path: AbsolutePath): Names {
  if (path.name === '') return { object: undefined, prefix: root }
  const name = root + withoutLabels(path.names.join('/'))
  const isObject = !path.name.endsWith(AS_PREFIX) && path.name !== AS_OBJECT
  return {
    object: isObject ? allowed(name) : undefined,
    prefix: path.name.endsWith(AS_OBJECT) ? undefined : allowed(`${name}/`),
  }
}

/**
 * Every object and prefix of one level, each under a name of its own. Those that no path could name get a
 * label: `.`, `..`, the empty name between two slashes, and a prefix that shares its name with an object.
 */
export function entriesIn(prefix: string, { items, prefixes }: Listing): DirectoryEntry[] {
  const files = new Set(items.map(({ name }) => name.slice(prefix.length)).filter(Boolean))
  const directories = prefixes.map((name) => name.slice(prefix.length, -1))
  return [
    ...[...files].map((name): DirectoryEntry => ({
      name: isPlainName(name, 'posix') ? name : name + AS_OBJECT,
      kind: 'file',
    })),
    ...directories.map((name): DirectoryEntry => ({
      name: isPlainName(name, 'posix') && !files.has(name) ? name : name + AS_PREFIX,
      kind: 'directory',
    })),
  ]
}

function allowed(name: string): string | undefined {
  const isAllowed =
    !/[\r\n]|^\.\.?$/.test(name) && name.isWellFormed() && Buffer.byteLength(name) <= MAX_NAME_BYTES
  return isAllowed ? name : undefined
}
