import { isIgnored } from '../check/leftovers.js'
import { expectKind, type Kind } from '../check/presence.js'
import type { Target } from '../check/target.js'
import { copyBytes, firstDifference } from '../fs/chunks.js'
import { copy } from '../fs/copy.js'
import type { Location } from '../fs/file-system.js'
import { KIND_NAMES } from '../fs/fs-error.js'
import { makeDirectories } from '../fs/make-directories.js'
import { assertExpendable } from '../fs/protected-paths.js'
import { holds, realTarget, storageOfTarget } from '../fs/real-paths.js'
import { discard } from '../fs/remove.js'
import { listBeneath, type WalkEntry } from '../fs/walk.js'
import { InputError } from '../support/errors.js'
import type { Ignore } from '../text/glob.js'
import { quote } from '../text/show.js'

type Update = 'added' | 'modified' | 'removed'

interface UpdateOptions {
  readonly ignore?: Ignore
  /** Called before each change. */
  readonly announce: (update: Update, at: Location) => Promise<void>
}

/** Rewrites the expected side to match the actual one. Whatever can refuse it does so before the first change. */
export async function updateExpected(
  actual: Target,
  expected: Target,
  kind: Kind,
  options: UpdateOptions,
): Promise<void> {
  await expectKind(actual, kind)
  const destination = { fs: expected.fs, path: await realTarget(expected.fs, expected.path) }
  await assertExpendable(destination, 'update')
  const [from, to] = [await storageOfTarget(actual), await storageOfTarget(destination)]
  if (holds(from, to) || holds(to, from)) {
    throw new InputError(
      `Refusing to update ${expected.label} from ${actual.label}: one lies inside the other.`,
    )
  }
  const exists = await expected.exists()
  if (exists) await expectKind(expected, kind)
  if (kind === 'directory') return updateDirectory(actual, destination, exists, options)
  await actual.isEmpty()
  await options.announce(exists ? 'modified' : 'added', destination)
  await (exists ? copyBytes(actual, destination) : copy(await actual.realpath(), destination))
}

async function updateDirectory(
  actual: Location,
  expected: Location,
  exists: boolean,
  options: UpdateOptions,
): Promise<void> {
  const { ignore, announce } = options
  const wanted = await relevantEntries(actual, ignore)
  const present = exists ? await relevantEntries(expected, ignore) : new Map<string, WalkEntry>()
  const stale = new Set<string>()
  for (const [relative, entry] of wanted) {
    const old = present.get(relative)
    if (!(await isCurrent(entry, old))) stale.add(relative)
    if (old?.kind === 'directory' && entry.kind !== 'directory' && (await holdsIgnored(old, present))) {
      throw new InputError(
        `Refusing to update: ${quote(relative)} would replace a directory that holds ignored files.`,
      )
    }
    const other =
      !old && exists && !expected.fs.looseNames && (await expected.fs.lstat(expected.path.join(relative)))
    if (other && other.kind !== entry.kind && ignore?.(relative, other.kind === 'directory')) {
      throw new InputError(`Refusing to update: ${quote(relative)} would replace something that is ignored.`)
    }
  }

  if (!exists) await announce('added', expected)
  await makeDirectories(expected.fs, expected.path)
  for (const [relative, old] of [...present].toReversed()) {
    const kind = wanted.get(relative)?.kind
    if (kind === old.kind || (old.kind === 'directory' && (await old.fs.list(old.path)).length > 0)) continue
    await announce('removed', old)
    await discard(old.fs, old.path)
  }
  for (const relative of stale) {
    const entry = wanted.get(relative)!
    const at = {
      fs: expected.fs,
      path: expected.path.descendant(relative.split('/')),
    }
    await announce(present.get(relative)?.kind === entry.kind ? 'modified' : 'added', at)
    await (entry.kind === 'directory' ? makeDirectories(at.fs, at.path) : copy(entry, at))
  }
}

/** Parents come before what they hold. */
async function relevantEntries(directory: Location, ignore?: Ignore): Promise<Map<string, WalkEntry>> {
  const relevant = new Map<string, WalkEntry>()
  const skip = ({ relative, kind }: WalkEntry): boolean => ignore?.(relative, kind === 'directory') ?? false
  for (const entry of await listBeneath(directory, { skip })) {
    const prefix = entry.relative.slice(0, -entry.name.length)
    if (!(await isIgnored({ fs: entry.fs, path: entry.path.parent }, entry, prefix, ignore)))
      relevant.set(entry.relative, entry)
  }
  return relevant
}

/** It also shows that the entry can be read. */
async function isCurrent(entry: WalkEntry, old: WalkEntry | undefined): Promise<boolean> {
  const { fs, path, kind, relative } = entry
  const twin = old?.kind === kind ? old : undefined
  if (kind === 'symlink') return (await fs.readLink(path)) === (await twin?.fs.readLink(twin.path))
  if (kind === 'file') {
    if (twin) return (await firstDifference(entry, twin)) === undefined
    await fs.readInto(path, new Uint8Array(1), 0)
  } else if (kind !== 'directory' && !twin) {
    throw new InputError(
      `Refusing to update: ${quote(relative)} is ${KIND_NAMES[kind]}, which cannot be copied.`,
    )
  }
  return twin !== undefined
}

async function holdsIgnored(directory: WalkEntry, relevant: Map<string, WalkEntry>): Promise<boolean> {
  return (await listBeneath(directory)).some(
    ({ relative }) => !relevant.has(`${directory.relative}/${relative}`),
  )
}
