import type { Task } from '../fs/task.js'
import type { OpenFlags } from './arguments.js'
import type { Context } from './call.js'
import { refusal } from './errors.js'
import { OpenFile } from './open-file.js'
import { existing, type Place } from './places.js'

const NOTHING = new Uint8Array(0)

/** Does to a file what `open` does, and fails as it would. `mode` is for a new file. */
export function* openFile(context: Context, place: Place, flags: OpenFlags, mode: number): Task<OpenFile> {
  const { fs, io } = context
  const { path } = place
  yield* assertOpenable(context, place, flags)
  if (flags.exclusive || (flags.creates && !(yield* io.stat(path)))) {
    yield* io.writeFile(path, NOTHING, { mode, exclusive: flags.exclusive })
  } else if ((yield* existing(context, place)).kind === 'directory') {
    if (flags.writes || flags.creates || flags.truncates) throw refusal('EISDIR')
  } else {
    if (flags.directoryOnly) throw refusal('ENOTDIR')
    // An empty read or write makes the backend check permissions, and changes nothing.
    if (flags.reads) yield* io.readInto(path, NOTHING, 0)
    if (flags.truncates) yield* io.writeFile(path, NOTHING)
    else if (flags.writes) yield* io.appendFile(path, NOTHING)
  }
  return new OpenFile(fs, yield* io.realpath(path), flags)
}

function* assertOpenable(context: Context, { path, ending }: Place, flags: OpenFlags): Task<void> {
  if (flags.creates && ending === '/') {
    yield* existing(context, { path: path.parent, ending })
    throw refusal('EISDIR')
  }
  if (flags.noFollow && !flags.exclusive && !ending && (yield* context.io.lstat(path))?.kind === 'symlink') {
    throw refusal('ELOOP')
  }
}
