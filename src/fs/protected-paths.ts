import { homedir } from 'node:os'
import { AbsolutePath } from '../path/absolute-path.js'
import { InputError } from '../support/errors.js'
import { realpath } from '../support/real-fs.js'
import { quote } from '../text/show.js'
import type { Location } from './file-system.js'
import { storageOf } from './real-paths.js'

/** Where the process was when the library was loaded. */
export const startDirectory = AbsolutePath.parse(process.cwd())

const precious = new Map([[startDirectory.toString(), '$TEST_DIR']])

/** Adds a directory of the disk to those that are never removed or moved away. */
export function protect(directory: AbsolutePath, role: string): void {
  if (!precious.has(directory.toString())) precious.set(directory.toString(), role)
}

/** Refuses a root, the home directory, `$TEST_DIR`, and whatever is above them, by any name. */
export async function assertExpendable(location: Location, verb: string): Promise<void> {
  const reason = location.path.name === '' ? 'is the root' : await whyProtected(location)
  if (reason) throw new InputError(`Refusing to ${verb} ${quote(location.path.toString())}: it ${reason}.`)
}

async function whyProtected(location: Location): Promise<string | undefined> {
  const { fs, path } = await storageOf(location)
  if (path.name === '') return 'is the root'
  const kind = (await fs.lstat(path))?.kind
  if (kind !== 'directory' && kind !== 'symlink') return undefined
  // A look-alike of node:fs that is not in memory may be the disk under another name.
  if (!fs.mirrorsDisk && (fs.volatile || !fs.sync)) return undefined
  const spellings = [path, ...(location.fs.mirrorsDisk ? [location.path] : [])]
  if (kind === 'directory') spellings.push(await fs.realpath(path))
  for (const [text, role] of [[homedir(), 'the home directory'], ...precious] as const) {
    if (text === '') continue
    for (const kept of await namesOnDisk(startDirectory.resolve(text))) {
      const match = spellings.find((spelling) => spelling.contains(kept))
      if (match) return match.equals(kept) ? `is ${role}` : `holds ${role}`
    }
  }
  return undefined
}

/** The path as given, with the symlinks above it resolved, and with every symlink resolved. */
async function namesOnDisk(path: AbsolutePath): Promise<AbsolutePath[]> {
  try {
    const [above, real] = await Promise.all([realpath(path.parent.toString()), realpath(path.toString())])
    return [path, AbsolutePath.parse(above).resolve(path.name || '.'), AbsolutePath.parse(real)]
  } catch {
    return [path]
  }
}
