import type { AbsolutePath } from '../path/absolute-path.js'
import { each } from '../support/each.js'
import { InputError } from '../support/errors.js'
import { byText } from '../text/show.js'
import { unknownName } from '../text/spelling.js'
import { concurrencyOf, type DirectoryEntry, type EntryKind, type Location } from './file-system.js'
import { fsError, KIND_NAMES } from './fs-error.js'

export interface WalkEntry extends DirectoryEntry, Location {
  /** From where the walk began, with `/` between names on every platform. */
  readonly relative: string
  /** 1 for the entries of the first directory. */
  readonly depth: number
}

interface WalkPlan {
  readonly depth?: number
  /** A directory comes before what it holds (`pre`, the default), after it (`post`), or level by level. */
  readonly order?: 'pre' | 'post' | 'breadth'
  readonly followLinks?: boolean
  /** Leaves out an entry and everything beneath it. */
  readonly skip?: (entry: WalkEntry) => boolean
}

interface Visit extends WalkEntry {
  /** The real paths of the directories that lead here, when links are followed. */
  readonly trail: readonly AbsolutePath[]
}

const ORDERS = ['pre', 'post', 'breadth']
const OPTIONS = ['depth', 'order', 'followLinks', 'kinds', 'minSize', 'maxSize', 'skip']

export function byName(a: DirectoryEntry, b: DirectoryEntry): number {
  return byText(a.name, b.name)
}

/** Everything beneath a directory, one by one, in name order. */
export async function* walk(
  start: Location,
  plan: WalkPlan = {},
): AsyncGenerator<WalkEntry, void, undefined> {
  async function* depthFirst(directory: Visit): AsyncGenerator<WalkEntry, void, undefined> {
    for (const entry of await childrenOf(directory, plan)) {
      if (plan.order !== 'post') yield entry
      if (entry.kind === 'directory') yield* depthFirst(entry)
      if (plan.order === 'post') yield entry
    }
  }
  assertSound(plan)
  if (plan.order !== 'breadth') return yield* depthFirst(firstVisit(start))
  const queue = [firstVisit(start)]
  for (const directory of queue) {
    for (const entry of await childrenOf(directory, plan)) {
      yield entry
      if (entry.kind === 'directory') queue.push(entry)
    }
  }
}

/** Everything beneath a directory at once, level by level, with several listings in flight. */
export async function listBeneath(start: Location, plan: Omit<WalkPlan, 'order'> = {}): Promise<WalkEntry[]> {
  const levels: Visit[][] = []
  for (let directories = [firstVisit(start)]; directories.length > 0;) {
    const listings = new Map<Visit, Visit[]>()
    await each(directories, concurrencyOf(start.fs), async (visit) =>
      listings.set(visit, await childrenOf(visit, plan)),
    )
    const level = directories.flatMap((visit) => listings.get(visit) ?? [])
    levels.push(level)
    directories = level.filter(({ kind }) => kind === 'directory')
  }
  return levels.flat()
}

/** Checks the options of `FsPath.walk`, where a mistyped one would give no entries and no error. */
export function assertWalkOptions(options: {
  readonly kinds?: unknown
  readonly minSize?: unknown
  readonly maxSize?: unknown
}): void {
  const { kinds = [], minSize = 0, maxSize = 0 } = options
  if (!Array.isArray(kinds)) throw new InputError("The kinds of a walk are an array, such as ['file'].")
  const unknown = (what: string, names: string[], known: string[]): string[] =>
    names.filter((name) => !known.includes(name)).map((name) => unknownName(what, name, known))
  const problems = [
    ...unknown('walk option', Object.keys(options), OPTIONS),
    ...unknown('kind', kinds.map(String), Object.keys(KIND_NAMES)),
    ...[minSize, maxSize]
      .filter((size) => !(typeof size === 'number' && size >= 0))
      .map((size) => `A size in a walk is a count of bytes, which ${String(size)} is not.`),
  ]
  if (problems.length > 0) throw new InputError(problems.join('\n'))
}

function assertSound({ depth = 0, order = 'pre' }: WalkPlan): void {
  if (!ORDERS.includes(order)) throw new InputError(unknownName('order', order, ORDERS))
  if (depth < 0 || !(Number.isInteger(depth) || depth === Infinity)) {
    throw new InputError(`The depth of a walk is a count of levels, which ${String(depth)} is not.`)
  }
}

function firstVisit({ fs, path }: Location): Visit {
  return { fs, path, name: path.name, kind: 'directory', relative: '', depth: 0, trail: [] }
}

async function childrenOf(directory: Visit, plan: WalkPlan): Promise<Visit[]> {
  if (directory.depth >= (plan.depth ?? Infinity)) return []
  const { fs } = directory
  let { trail } = directory
  if (plan.followLinks) {
    const real = await fs.realpath(directory.path)
    if (trail.some((above) => above.equals(real)))
      throw fsError('ELOOP', 'walk', directory.path, 'a symlink loop')
    trail = [...trail, real]
  }
  const prefix = directory.relative && `${directory.relative}/`
  const visits: Visit[] = []
  for (const entry of (await fs.list(directory.path)).toSorted(byName)) {
    const { name } = entry
    const path = directory.path.child(name)
    const kind: EntryKind =
      (plan.followLinks && entry.kind === 'symlink' && (await fs.stat(path))?.kind) || entry.kind
    const visit = { fs, path, name, kind, relative: prefix + name, depth: directory.depth + 1, trail }
    if (!plan.skip?.(visit)) visits.push(visit)
  }
  return visits
}
