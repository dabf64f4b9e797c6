import type { Dirent, PathLike } from 'node:fs'
import type { DirectoryEntry } from '../fs/file-system.js'
import { unless, type Task } from '../fs/task.js'
import { byName } from '../fs/walk.js'
import { rulesOf } from '../path/flavor.js'
import { nameForSystem } from '../text/raw-names.js'
import { encodeName, optionsOf, textOf, type GivenOptions } from './arguments.js'
import { stat } from './attribute-calls.js'
import type { Context } from './call.js'
import { parts } from './memfs-parts.js'
import { nodeDirent, TYPE_BITS } from './node-stats.js'
import { atPlace, beneath } from './places.js'

export function* readdir(
  context: Context,
  path: PathLike,
  options?: GivenOptions,
): Task<(string | Buffer | Dirent)[]> {
  const { encoding, recursive, withFileTypes } = optionsOf(options)
  const rules = rulesOf(context.fs.flavor)
  const found: (string | Buffer | Dirent)[] = []
  const queue = [{ text: textOf(context, path), prefix: '' }]
  for (const { text, prefix } of queue) {
    const parentPath = prefix === '' ? text : rules.join(text)
    for (const { name, kind } of yield* entriesOf(context, 'scandir', text)) {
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

export function* opendir(context: Context, path: PathLike, given?: GivenOptions): Task<unknown> {
  const [text, options] = [textOf(context, path), optionsOf(given)]
  const children = yield* childrenOf(context, text, options.recursive === true)
  return new (parts().Dir)({ children } as never, text, options as never)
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

/** A listing in the shape of the links that memfs's `Dir` walks. */
function* childrenOf(context: Context, text: string, recursive: boolean): Task<Map<string, object>> {
  const links = new Map<string, object>()
  for (const { name, kind } of yield* entriesOf(context, 'opendir', text)) {
    const descends = recursive && kind === 'directory'
    links.set(name, {
      children: descends ? yield* childrenOf(context, beneath(context, text, name), true) : undefined,
      getName: () => name,
      getNode: () => ({ mode: TYPE_BITS[kind], canRead: () => true }),
    })
  }
  return links
}
