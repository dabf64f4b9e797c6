import type { Dirent, PathLike } from 'node:fs'
import type { DirectoryEntry } from '../fs/file-system.js'
import { unless, type Task } from '../fs/task.js'
import { byName } from '../fs/walk.js'
import { rulesOf } from '../path/flavor.js'
import { nameForSystem } from '../text/raw-names.js'
import { encodeName, optionsOf, textOf, type GivenOptions, type Options } from './arguments.js'
import { stat } from './attribute-calls.js'
import type { Context } from './call.js'
import { Dir } from './dir.js'
import { nodeDirent } from './node-stats.js'
import { atPlace, beneath } from './places.js'

type Listing = (string | Buffer | Dirent)[]

export function readdir(context: Context, path: PathLike, options?: GivenOptions): Task<Listing> {
  return list(context, 'scandir', textOf(context, path), optionsOf(options))
}

function* list(context: Context, syscall: string, top: string, options: Options): Task<Listing> {
  const { encoding, recursive, withFileTypes } = options
  const rules = rulesOf(context.fs.flavor)
  const found: Listing = []
  const queue = [{ text: top, prefix: '' }]
  for (const { text, prefix } of queue) {
    const parentPath = prefix === '' ? text : rules.join(text)
    for (const { name, kind } of yield* entriesOf(context, syscall, text)) {
      const [child, relative] = [
        beneath(context, text, name),
        prefix === '' ? name : rules.join(prefix, name),
      ]
      found.push(
        withFileTypes
          ? nodeDirent(encodeName(name, encoding), kind, parentPath)
          : encodeName(relative, encoding),
      )
      if (!recursive) continue
      // Node goes through links when it lists names, and not when it lists entries.
      const follows = kind === 'symlink' && !withFileTypes
      if (follows ? yield* leadsToDirectory(context, child) : kind === 'directory')
        queue.push({ text: child, prefix: relative })
    }
  }
  return found
}

export function* opendir(context: Context, path: PathLike, options?: GivenOptions): Task<Dir> {
  const text = textOf(context, path)
  const entries = yield* list(context, 'opendir', text, { ...optionsOf(options), withFileTypes: true })
  return new Dir(text, entries as Dirent[])
}

export function* entriesOf(context: Context, syscall: string, text: string): Task<DirectoryEntry[]> {
  return (yield* atPlace(context, syscall, nameForSystem(text), ({ path }) =>
    context.io.list(path),
  )).toSorted(byName)
}

function* leadsToDirectory(context: Context, text: string): Task<boolean> {
  const stats = yield* unless(['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'], stat(context, nameForSystem(text)))
  return stats?.isDirectory() ?? false
}
