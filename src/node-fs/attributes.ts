import type { FileStats } from '../fs/file-system.js'
import type { Task, Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { integerOf } from './arguments.js'

/** An id of -1 leaves that one as it is. */
export function changeOwner(
  io: Tasks,
  path: AbsolutePath,
  stats: FileStats,
  uid: number,
  gid: number,
): Task<void> {
  const choose = (id: number, name: string, old = -1): number => (integerOf(id, name, -1) === -1 ? old : id)
  return io.chown(path, choose(uid, 'uid', stats.uid), choose(gid, 'gid', stats.gid))
}
