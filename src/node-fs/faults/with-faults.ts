import type { FileHandle } from 'node:fs/promises'
import { editingOutcome, type Form, type Method } from '../method.js'
import { placeOf, type Site } from './site.js'

/** The methods of a `FileHandle`, and the call on a descriptor that each stands for. */
const HANDLE_CALLS = {
  read: 'read',
  readv: 'readv',
  readFile: 'readFile',
  write: 'write',
  writev: 'writev',
  writeFile: 'writeFile',
  appendFile: 'appendFile',
  truncate: 'ftruncate',
}

/** The synchronous and callback functions of `node:fs` by name, without faults. */
type Plain = Readonly<Record<string, Method>>

/** Returns a wrapper, which makes any function of something shaped like `node:fs` meet the faults of the site. */
export function faultsFor(
  siteOf: () => Site | undefined,
  plain: Plain,
): (name: string, form: Form, method: Method) => Method {
  function meeting(name: string, form: Form, method: Method): Method {
    return (...args) => {
      const site = siteOf()
      if (!site?.faults.areInForce()) return method(...args)
      return site.faults.meetFaults!(site, plain, { name, form, method, args })
    }
  }

  /** Every descriptor is noted, because a fault may begin while it is open. */
  function opening(form: Form, open: Method): Method {
    return (...args) => {
      const site = siteOf()
      const path = site && placeOf(site, args[0])
      if (!site || path === undefined) return open(...args)
      const { openPaths } = site.faults
      const result = (opened: unknown): unknown => {
        const fd = typeof opened === 'number' ? opened : (opened as FileHandle).fd
        openPaths.set(fd, path)
        if (typeof opened !== 'number') adopt(opened as FileHandle, () => openPaths.delete(fd))
        return opened
      }
      return editingOutcome(form, open, args, { result })
    }
  }

  function adopt(handle: FileHandle, onClose: () => void): void {
    for (const [key, name] of Object.entries(HANDLE_CALLS)) {
      const original = (Reflect.get(handle, key) as Method).bind(handle)
      const method = meeting(name, 'promise', (_fd, ...args) => original(...args))
      Reflect.defineProperty(handle, key, {
        value: (...args: unknown[]) => method(handle.fd, ...args),
        writable: true,
        configurable: true,
      })
    }
    ;(handle as unknown as NodeJS.EventEmitter).once('close', onClose)
  }

  return (name, form, method) => {
    if (name === 'open') return opening(form, meeting(name, form, method))
    if (name !== 'close') return meeting(name, form, method)
    return (...args) => {
      siteOf()?.faults.openPaths.delete(args[0] as number)
      return method(...args)
    }
  }
}
