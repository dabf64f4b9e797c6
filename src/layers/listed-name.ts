import type { Task, Tasks } from '../fs/task.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { fold } from '../text/spelling.js'

/** The name as its directory lists it, which may differ from the path's in case or Unicode normal form. */
export function* listedName(fs: Tasks, path: AbsolutePath): Task<string> {
  const names = (yield* fs.list(path.parent)).map(({ name }) => name)
  if (names.includes(path.name)) return path.name
  return names.find((name) => fold(name) === fold(path.name)) ?? path.name
}
