import { AbsolutePath } from '../../../path/absolute-path.js'
import type { Operations } from '../../file-system.js'
import { operationsFrom, type Access, type Untyped } from '../../shared-storage.js'

const TOP = AbsolutePath.parse('/', 'posix')

const beneath = (start: AbsolutePath, names: readonly string[]): AbsolutePath =>
  names.reduce((parent, name) => parent.child(name), start)

/**
 * The whole bucket through one filesystem. Within its prefix that filesystem does the work, because it asks
 * nothing above the prefix, where it may have no rights, and gives the prefix no marker.
 */
export function accessThrough(prefix: string, own: Operations, whole: Operations): Access {
  const root = beneath(TOP, prefix.split('/').filter(Boolean))
  const wholePath = (path: AbsolutePath): AbsolutePath => beneath(root, path.names)
  const toOwn = (value: unknown): unknown =>
    value instanceof AbsolutePath ? beneath(TOP, value.names.slice(root.names.length)) : value

  async function perform(name: keyof Operations, args: unknown[]): Promise<unknown> {
    if (args.some((value) => value instanceof AbsolutePath && !root.contains(value)))
      return (whole as Untyped)[name](...args)
    const result = await (own as Untyped)[name](...args.map(toOwn))
    return result instanceof AbsolutePath ? wholePath(result) : result
  }

  return { operations: operationsFrom(perform), wholePath, root, covers: (path) => root.contains(path) }
}
