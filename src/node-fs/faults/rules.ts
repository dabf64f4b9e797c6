import { constants, type CopyOptions, type RmOptions, type Stats } from 'node:fs'
import { rulesOf } from '../../path/flavor.js'
import { codeOf } from '../../support/errors.js'
import { bytesOf, gathered, isChunks } from '../data.js'
import type { Encounter, Work } from './encounter.js'
import type { Action } from './faults.js'
import { pathText } from './site.js'

/** Makes the call that the code asked for, with these arguments. */
export type Proceed = (args: unknown[]) => Work

type Rule = (encounter: Encounter, args: unknown[], proceed: Proceed) => Work

/** The errors after which `rm` tries again, as often as its option `maxRetries` allows. */
const RETRIED = new Set(['EBUSY', 'EMFILE', 'ENFILE', 'ENOTEMPTY', 'EPERM'])

/** How each call of `node:fs` meets faults. A call that is not here, such as `stat`, meets none. */
export const RULES: Readonly<Record<string, Rule>> = {
  readdir: listing('scandir'),
  opendir: listing('opendir'),
  openAsBlob: plain('reading', 'open'),
  readlink: plain('reading', 'readlink'),
  read: plain('reading', 'read'),
  readv: plain('reading', 'read'),
  mkdtemp: (encounter, args, proceed) => {
    encounter.check('writing', [`${pathText(args[0], encounter.site.flavor)}XXXXXX`], 'mkdtemp')
    return proceed(args)
  },
  truncate: plain('writing', 'open'),
  ftruncate: plain('writing', 'ftruncate'),
  link: linking('link'),
  symlink: linking('symlink'),
  unlink: plain('removing', 'unlink'),
  rename: (encounter, args, proceed) => {
    encounter.check('renaming', args.slice(0, 2), 'rename')
    return proceed(args)
  },
  readFile: (encounter, args, proceed) => {
    encounter.check('reading', [args[0]], isPath(encounter, args[0]) ? 'open' : 'read')
    return proceed(args)
  },
  writeFile,
  appendFile: writeFile,
  open,
  write,
  writev,
  mkdir,
  copyFile,
  cp,
  rm,
  rmdir: (encounter, args, proceed) =>
    ((args[1] as RmOptions)?.recursive ? rm : plain('removing', 'rmdir'))(encounter, args, proceed),
}

function plain(action: Action, syscall: string): Rule {
  return (encounter, args, proceed) => {
    encounter.check(action, [args[0]], syscall)
    return proceed(args)
  }
}

function listing(syscall: string): Rule {
  return function* (encounter, args, proceed) {
    encounter.check('reading', [args[0]], syscall)
    if ((args[1] as RmOptions)?.recursive && encounter.site.faults.concern('reading')) {
      for (const [path, stats] of yield* entriesAt(encounter, args[0], true))
        if (stats.isDirectory()) encounter.check('reading', [path], syscall)
    }
    return yield* proceed(args)
  }
}

function linking(syscall: string): Rule {
  return (encounter, args, proceed) => {
    encounter.check('writing', [args[1]], syscall, args.slice(0, 2))
    return proceed(args)
  }
}

function open(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  const flags = args[1] ?? 'r'
  const { O_WRONLY, O_RDWR } = constants
  const [reads, writes] =
    typeof flags === 'string'
      ? [/[r+]/.test(flags), /[wa+]/.test(flags)]
      : [!(Number(flags) & O_WRONLY), Number(flags) & (O_WRONLY | O_RDWR)]
  if (writes) encounter.check('writing', [args[0]], 'open')
  if (reads) encounter.check('reading', [args[0]], 'open')
  return proceed(args)
}

function* writeFile(encounter: Encounter, [target, given, options]: unknown[], proceed: Proceed): Work {
  encounter.check('writing', [target], isPath(encounter, target) ? 'open' : 'write')
  if (encounter.site.faults.room === Infinity) return yield* proceed([target, given, options])
  const encoding = typeof options === 'string' ? options : (options as { encoding?: string })?.encoding
  const data = isChunks(given) ? yield gathered(given, encoding) : given
  const bytes = bytesOf(data, encoding)
  const [written, result] = yield* encounter.fill(target, bytes.length, (count) =>
    proceed([target, bytes.subarray(0, count), options]),
  )
  if (written < bytes.length) throw encounter.error('ENOSPC', 'write')
  return result
}

/** As on a real disk, a write that fits in part succeeds with a smaller count, and only the next one fails. */
function* write(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  const [fd, data, third, fourth, fifth] = args
  encounter.check('writing', [fd], 'write')
  const isText = typeof data === 'string'
  const bytes = bytesOf(data, isText ? (fourth as string) : undefined)
  const range = (
    isText
      ? { position: third }
      : third && typeof third === 'object'
        ? third
        : { offset: third, length: fourth, position: fifth }
  ) as { offset?: number; length?: number; position?: number }
  const offset = range.offset ?? 0
  const size = range.length ?? bytes.length - offset
  const [written, result] = yield* encounter.fill(fd, size, (count) =>
    proceed(count < size ? [fd, isText ? bytes : data, offset, count, range.position ?? null] : args),
  )
  if (written === 0 && size > 0) throw encounter.error('ENOSPC', 'write')
  return givingBack(result, 'buffer', data)
}

function* writev(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  const [fd, buffers, ...rest] = args
  encounter.check('writing', [fd], 'write')
  const bytes = Buffer.concat(Array.isArray(buffers) ? buffers.map((each) => bytesOf(each)) : [])
  const [written, result] = yield* encounter.fill(fd, bytes.length, (count) =>
    proceed(count < bytes.length ? [fd, [bytes.subarray(0, count)], ...rest] : args),
  )
  if (written === 0 && bytes.length > 0) throw encounter.error('ENOSPC', 'write')
  return givingBack(result, 'buffers', buffers)
}

/** A write gives back all the data that it was given, and streams go on with the rest of that. */
function givingBack(result: unknown, key: string, data: unknown): unknown {
  if (Array.isArray(result)) return [result[0], data]
  return typeof result === 'object' ? { ...result, [key]: data } : result
}

/** Making sure of a directory that is already there writes nothing. */
function* mkdir(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  if (encounter.site.faults.concern('writing') && !(yield* look(encounter, 'lstat', args[0])))
    encounter.check('writing', [args[0]], 'mkdir')
  return yield* proceed(args)
}

function* copyFile(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  const [from, to, mode] = args
  encounter.check('reading', [from], 'copyfile', [from, to])
  encounter.check('writing', [to], 'copyfile', [from, to])
  const size = (yield* look(encounter, 'stat', from))?.size ?? 0
  const [written, result] = yield* encounter.fill(to, size, function* (count) {
    if (count === size) return yield* proceed(args)
    // Node opens the copy, and removes it when it cannot be finished.
    yield encounter.means.call('writeFile', to, '', {
      flag: Number(mode) & constants.COPYFILE_EXCL ? 'wx' : 'w',
    })
    return yield encounter.means.call('unlink', to)
  })
  if (written < size) throw encounter.error('ENOSPC', 'copyfile', [from, to])
  return result
}

/** The filter is asked about each entry just before it is copied, so that is where the entry meets faults. */
function cp(encounter: Encounter, [source, target, given]: unknown[], proceed: Proceed): Work {
  const options = given as CopyOptions | undefined
  function* admit(from: string, to: string): Work<boolean> {
    if (options?.filter && !(yield options.filter(from, to))) return false
    const stats = yield* look(encounter, options?.dereference ? 'stat' : 'lstat', from)
    if (stats?.isDirectory()) {
      encounter.check('reading', [from], 'opendir')
      yield* mkdir(encounter, [to], leaveToCp)
    } else if (stats && (options?.force !== false || !(yield* look(encounter, 'lstat', to)))) {
      yield* (stats.isFile() ? copyFile : linking('symlink'))(encounter, [from, to], leaveToCp)
    }
    return true
  }
  const filter = (from: string, to: string): unknown => encounter.means.drive(admit(from, to))
  return proceed([source, target, { ...options, filter }])
}

function* leaveToCp(): Work<void> {}

function* rm(encounter: Encounter, args: unknown[], proceed: Proceed): Work {
  const { recursive = false, maxRetries = 0 } = (args[1] ?? {}) as RmOptions
  const entries = encounter.site.faults.concern('removing')
    ? yield* entriesAt(encounter, args[0], recursive)
    : []
  for (let retries = recursive ? maxRetries : 0; ; retries--) {
    try {
      for (const [path, stats] of entries)
        encounter.check('removing', [path], stats.isDirectory() ? 'rmdir' : 'unlink')
      break
    } catch (error) {
      if (!(retries > 0 && RETRIED.has(codeOf(error) ?? ''))) throw error
    }
  }
  return yield* proceed(args)
}

/** What is at a path and, if `isDeep`, beneath it. */
function* entriesAt(encounter: Encounter, top: unknown, isDeep: boolean): Work<Map<string, Stats>> {
  const { flavor } = encounter.site
  const entries = new Map<string, Stats>()
  const pending = [pathText(top, flavor) ?? '']
  for (const path of pending) {
    const stats = yield* look(encounter, 'lstat', path)
    if (stats) entries.set(path, stats)
    if (!isDeep || !stats?.isDirectory()) continue
    for (const name of (yield encounter.means.call('readdir', path)) as string[])
      pending.push(rulesOf(flavor).join(path, name))
  }
  return entries
}

/** A path that cannot be looked at is left for the real call to complain about. */
function* look({ means }: Encounter, name: 'stat' | 'lstat', path: unknown): Work<Stats | undefined> {
  try {
    return (yield means.call(name, path)) as Stats
  } catch {
    return undefined
  }
}

function isPath({ site }: Encounter, given: unknown): boolean {
  return pathText(given, site.flavor) !== undefined
}
