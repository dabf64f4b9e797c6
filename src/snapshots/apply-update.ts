import { copyBytes, forEachChunk } from '../fs/chunks.js'
import type { Location } from '../fs/file-system.js'
import { makeDirectories } from '../fs/make-directories.js'
import { assertExpendable } from '../fs/protected-paths.js'
import { holds, realTarget, storageOfTarget } from '../fs/real-paths.js'
import { statsOf } from '../fs/stats.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { parseIgnoreList } from '../text/ignore-list.js'
import { quote } from '../text/show.js'
import type { Expectation, Format } from './expectation.js'
import type { StoredEntry } from './ledger.js'
import { planUpdate, type Change } from './plan-update.js'
import { replaceEntry } from './replace-entry.js'
import { Refusal } from './update-mode.js'
import { keepCopy, type Updater } from './updater.js'

const LOADED_BY_CUCUMBER = /\.(?:[cm]?js|feature|feature\.md)$/

/** Rewrites the expected side to match the actual one. Whatever can refuse it does so before the first change. */
export async function applyUpdate(expectation: Expectation, updater: Updater): Promise<void> {
  const { actual, expected, kind, format, fsName } = expectation
  const top = { fs: expected.fs, path: await realTarget(expected.fs, expected.path) }
  await assertExpendable(top, 'update')
  const [from, storage] = [await storageOfTarget(actual), await storageOfTarget(top)]
  if (holds(from, storage) || holds(storage, from))
    throw new Refusal(`one lies inside the other: ${actual.label} and ${expected.label}.`)

  const changes = await planUpdate(actual, top, kind, {
    ignore: expectation.ignoring?.ignore,
    files: format.compareFiles,
  })
  const settled = updater.ledger.entries('stored').filter((entry) => entry.storage === storage.fs.name)
  const writes = new Map<Change, () => Promise<void>>()
  for (const change of changes) {
    assertAllowed(
      change,
      format.storedAt(change).path.name,
      { fs: storage.fs, path: storage.path.descendant(change.names) },
      settled,
      updater,
    )
    writes.set(change, await prepare(change, format, updater))
  }
  const copies = new Map<Change, string>()
  for (const change of changes) {
    if (change.action !== 'added' && (change.kind === 'file' || change.kind === 'symlink'))
      copies.set(change, await keepCopy(updater, format.storedAt(change), fsName))
  }

  for (const [change, write] of writes) {
    const stored = format.storedAt(change)
    await updater.release(stored, fsName)
    const line = `${change.action} ${quote(stored.path.toString())} in ${quote(fsName)} fs`
    updater.announce(copies.has(change) ? `${line}. ${copies.get(change)}` : line)
    await write()
  }
}

function assertAllowed(
  change: Change,
  storedName: string,
  storage: Location,
  settled: StoredEntry[],
  updater: Updater,
): void {
  const { path } = storage
  const shown = quote(path.toString())
  const { testDir } = updater
  const names =
    path.flavor === testDir.flavor && testDir.contains(path) ? path.relativeTo(testDir).parts : path.names
  if (names.some((name) => name.toLowerCase() === '.git')) {
    throw new Refusal(
      `it would change ${shown}, and .git is never touched. If the paths are right, add: ignoring ".git"`,
    )
  }
  if (updater.isTemporary(storage)) throw new Refusal(`${shown} is in a temp directory.`)
  if (change.action !== 'added' && change.kind !== 'directory' && updater.wasSetUp(storage))
    throw new Refusal(`this scenario's own steps wrote ${shown}, and the next run would write it again.`)
  if (updater.isInput(storage))
    throw new Refusal(
      `this scenario copied ${shown} as its input, so the next run would start from other files.`,
    )
  if (
    change.action === 'added' &&
    change.kind === 'file' &&
    path.flavor === testDir.flavor &&
    testDir.child('features').contains(path) &&
    LOADED_BY_CUCUMBER.test(storedName)
  )
    throw new Refusal(
      `Cucumber would load ${shown} in the next run. Keep golden files outside features/, or use a snapshot.`,
    )
  const rival = settled.find((entry) => covers(entry, path, change.kind === 'directory', updater))
  if (rival) {
    throw new Refusal(
      `two checks need different content at ${shown}:\n\n  ${rival.scenario}\n  ${updater.scenario}\n\n` +
        'Give each its own expectation, or make them agree.',
    )
  }
}

function covers(entry: StoredEntry, path: AbsolutePath, isDirectory: boolean, { expand }: Updater): boolean {
  const top = AbsolutePath.parse(entry.path, path.flavor)
  if (!top.contains(path)) return false
  if (entry.ignoring === undefined || top.equals(path)) return true
  const ignore = parseIgnoreList(entry.ignoring, expand)
  const { parts } = path.relativeTo(top)
  return !parts.some((_, at) =>
    ignore(parts.slice(0, at + 1).join('/'), isDirectory || at < parts.length - 1),
  )
}

/** Reads all that a change needs, and returns the function that makes it. */
async function prepare(change: Change, format: Format, updater: Updater): Promise<() => Promise<void>> {
  const { fs, path, source, kind } = change
  if (!source) return () => (kind === 'directory' ? fs.rmdir(path) : fs.unlink(path))
  const assertLasting = (bytes: string | Buffer): void => {
    // In UTF-16, of either byte order, the name has a NUL between its letters.
    const spellings = updater.tempNames.flatMap((name) => [name, Array.from(name).join('\0')])
    if (!spellings.some((name) => bytes.includes(name))) return
    throw new Refusal(
      `${quote(path.toString())} would hold the temp directory's path, which is new in every run. ` +
        format.tempPathAdvice,
    )
  }
  assertLasting(change.names.join('/'))
  if (kind === 'directory') return () => makeDirectories(fs, path)
  const writing = (write: (at: Location) => Promise<void>) => async () => {
    await makeDirectories(fs, path.parent)
    await replaceEntry(change, write)
  }
  if (kind === 'symlink') {
    const target = format.linkFor(await source.fs.readLink(source.path))
    assertLasting(target)
    return writing((at) => fs.symlink(target, at.path))
  }
  const text = await format.textFor(source, change.action === 'modified' ? change : undefined)
  if (text !== undefined) return writing((at) => fs.writeFile(at.path, Buffer.from(text)))
  let tail = Buffer.alloc(0)
  await forEachChunk(source, (chunk) => {
    const window = Buffer.concat([tail, chunk])
    assertLasting(window)
    tail = window.subarray(-256)
  })
  const { mode } = await statsOf(source)
  return writing((at) => copyBytes(source, at, { mode }))
}
