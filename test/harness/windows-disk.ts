import fs from 'node:fs'
import { join } from 'node:path'
import { NodeOperations } from '../../src/backends/node-operations.js'
import { fromSync } from '../../src/fs/from-sync.js'
import type { FileSystem } from '../../src/index.js'
import { scratch } from './scratch.js'

/** A scratch directory as drive C, with Node's answers on Windows: any letter case will do, and modes are 0666 or 0444. */
export function windowsDisk(): FileSystem {
  const drive = fs.realpathSync(scratch())
  const child = (directory: string, name: string): string => {
    const names = fs.existsSync(`${directory}/.`) ? fs.readdirSync(directory) : []
    return join(directory, names.find((listed) => listed.toLowerCase() === name.toLowerCase()) ?? name)
  }
  const down = (arg: unknown) =>
    typeof arg === 'string' && /^C:/i.test(arg) ? arg.slice(3).split('\\').reduce(child, drive) : arg
  const up = (result: unknown) => {
    if (typeof result === 'string')
      return result.replace(drive, 'C:').replaceAll('/', '\\').replace(/:$/, ':\\')
    if (result instanceof fs.Stats)
      result.mode = (result.mode & ~0o7777) | (result.mode & 0o200 ? 0o666 : 0o444)
    return result
  }
  const api = new Proxy(fs, {
    get:
      (real, name) =>
      (...args: unknown[]) =>
        up(Reflect.get(real, name)(...args.map(down))),
  })
  return fromSync(
    { name: 'windows', flavor: 'win32', looseNames: true, volatile: true },
    new NodeOperations(api, fs.constants),
  )
}
