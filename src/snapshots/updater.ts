import { osFs } from '../backends/os-fs.js'
import { copy } from '../fs/copy.js'
import type { Location } from '../fs/file-system.js'
import { storageOf } from '../fs/real-paths.js'
import type { AbsolutePath } from '../path/absolute-path.js'
import { quote } from '../text/show.js'
import type { Expand } from '../text/template.js'
import type { Ledger } from './ledger.js'

/** What an update needs from the step and the scenario that ask for it. */
export interface Updater {
  readonly ledger: Ledger
  /** Names the scenario in a message. */
  readonly scenario: string
  readonly testDir: AbsolutePath
  /** The names of the scenario's temp directories, which no later run will have. */
  readonly tempNames: readonly string[]
  /** A failure now is not final, because `within` will try again. */
  readonly willRetry: boolean
  readonly expand: Expand
  /** Runs work while no other step of the run is updating. */
  alone(work: () => Promise<void>): Promise<void>
  /** Whether this storage lies in a temp directory. */
  isTemporary(storage: Location): boolean
  /** Whether the scenario's own steps have written to this storage. */
  wasSetUp(storage: Location): boolean
  /** Whether they have copied from it. */
  isInput(storage: Location): boolean
  /** Exempts a path from the undo. It fails once the scenario is over. */
  release(at: Location, fsName: string): Promise<void>
  announce(line: string): void
}

/** Copies a file or symlink that is about to go, unless the run has done so, and says where the copy is. */
export async function keepCopy({ ledger, testDir }: Updater, at: Location, fsName: string): Promise<string> {
  const { fs, path } = await storageOf(at)
  const names =
    fs === osFs() && testDir.contains(path)
      ? ['project', ...path.relativeTo(testDir).parts]
      : ['elsewhere', encodeURIComponent(fsName), ...at.path.names]
  const kept = { fs: osFs(), path: ledger.copies().descendant(names) }
  if (!(await kept.fs.lstat(kept.path))) await copy(at, kept)
  return `The old one is kept at ${quote(kept.path.toString())}.`
}
