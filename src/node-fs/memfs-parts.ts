import { createRequire } from 'node:module'

type Parts = typeof import('@jsonjoy.com/fs-node') &
  Pick<
    typeof import('@jsonjoy.com/fs-node/lib/readWriteArgs.js'),
    'getReadArgs' | 'getReadSyncArgs' | 'getVectorArgs'
  > &
  Pick<typeof import('@jsonjoy.com/fs-node/lib/cp.js'), 'getCpOptions' | 'getValidCopyFileMode'> &
  Pick<typeof import('@jsonjoy.com/fs-node-utils'), 'constants'>

let loaded: Parts | undefined

/**
 * memfs's classes and its parsers of Node's arguments, loaded on first use. They are in packages that memfs
 * pins and does not export, so they are looked up from where memfs is.
 * @internal
 */
export function parts(): Parts {
  if (loaded) return loaded
  const require = createRequire(createRequire(import.meta.url).resolve('memfs'))
  const modules = ['fs-node-utils', 'fs-node/lib/readWriteArgs', 'fs-node/lib/cp', 'fs-node']
  return (loaded = Object.assign(
    {},
    ...modules.map((name) => require(`@jsonjoy.com/${name}`) as object),
  ) as Parts)
}
