import type { Operations } from '../../fs/file-system.js'
import type { Untyped } from '../../fs/task.js'
import { AbsolutePath, POSIX_ROOT } from '../../path/absolute-path.js'
import { operationsFrom, type Access } from '../shared-storage.js'

/**
 * Reaches the whole bucket with one filesystem's credentials. Paths within its prefix go through `own`, because
 * the credentials may have no rights above the prefix, and the prefix itself must not get a marker.
 */
export function accessThrough(prefix: string, own: Operations, whole: Operations): Access {
  const root = POSIX_ROOT.descendant(prefix.split('/').filter(Boolean))
  const wholePath = (path: AbsolutePath): AbsolutePath => root.descendant(path.names)
  const toOwn = (value: unknown): unknown =>
    value instanceof AbsolutePath ? POSIX_ROOT.descendant(value.names.slice(root.names.length)) : value

  async function perform(name: keyof Operations, args: unknown[]): Promise<unknown> {
    if (args.some((value) => value instanceof AbsolutePath && !root.contains(value)))
      return (whole as Untyped<Promise<unknown>>)[name](...args)
    const result = await (own as Untyped<Promise<unknown>>)[name](...args.map(toOwn))
    return result instanceof AbsolutePath ? wholePath(result) : result
  }

  return { operations: operationsFrom(perform), wholePath, root, covers: (path) => root.contains(path) }
}
